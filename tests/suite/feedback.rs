//! A lexer that reads what the actions have written.

use std::cell::RefCell;
use std::ops::Range;

use crate::for_both;

for_both!(typedefs_ll, typedefs_lr, {
    fn lex<'a>(
        text: &'a str,
        types: &'a RefCell<Vec<String>>,
    ) -> impl Iterator<Item = (parser::Terminal, Range<usize>)> + 'a {
        text.split(' ').scan(0, |start, word| {
            let is_type = word == "int" || types.borrow().iter().any(|known| known == word);
            let name = if is_type { parser::Terminal::Type } else { parser::Terminal::Name };
            let range = *start..*start + word.len();
            *start = range.end + 1;
            Some((parser::Terminal::from_name(&format!("{word:?}")).unwrap_or(name), range))
        })
    }

    fn recover(text: &str) -> (String, usize) {
        let types = RefCell::default();
        let (kinds, errors) = parser::recover_statements(text, lex(text, &types), &types);
        (kinds.unwrap().join(" "), errors.len())
    }

    #[test]
    fn recovery_gives_what_parsing_gives() {
        let text = "T * x ; typedef int T ; T * x ; typedef T U ; U * y ;";
        let types = RefCell::default();
        let kinds = parser::parse_statements(text, lex(text, &types), &types).unwrap().join(" ");
        assert_eq!(kinds, "product typedef pointer typedef pointer");
        assert_eq!(recover(text), (kinds, 0));
    }

    #[test]
    fn an_error_disturbs_neither_what_comes_before_it_nor_what_comes_well_after() {
        let text = "typedef int T ; T * x ; a * * b ; c * d ; typedef T U ; U * y ;";
        assert_eq!(
            recover(text),
            ("typedef pointer product product typedef pointer".to_owned(), 1)
        );
    }
});
