%use alloc::vec::Vec;
%param log: &mut Vec<&'input str>;
%param names: &'table [&'table str];
%param offsets: Vec<usize>;

%token NUM = /[0-9]+/;
%skip /\s+/;

pub names: Vec<&'table str> = name*;

// Each action gets its own clone of `offsets`.
name: &'table str = n:NUM {
    log.push(n);
    let offset: usize = offsets.into_iter().sum();
    names[n.parse::<usize>()? + offset]
};
