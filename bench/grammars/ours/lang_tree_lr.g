simple: Statement<'input>
    = name:NAME "=" value:expr ";" { Statement::Assign(name, value) }
    | value:expr ";"               { Statement::Expr(value) }
    ;
