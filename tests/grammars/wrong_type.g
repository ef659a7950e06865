%token NAME = /[a-z]+/;

pub length: usize = name:NAME {
    let doubled = name.repeat(2);
    doubled
};
