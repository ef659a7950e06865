macro_rules! fail {
    ($error:expr) => {
        return Err($error)
    };
}
macro_rules! quit {
    ($value:expr) => {
        return $value
    };
}
use {fail, quit};

tablewright_runtime::include_parser!(wrong_exits);

fn main() {}
