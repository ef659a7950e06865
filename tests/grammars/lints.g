// What could leave dead code or an unused import in a parser, and sloppy actions.
%use crate::lints::helpers::*;
%use anyhow::ensure;
%use std::num::{self, NonZeroU8 as Positive};
%param idle: &'idle mut Vec<&'idle u8>;

%token N = /[0-9]+/;

pub Number: u8 = "(" inner:Number ")" { inner } | n:positive { double(n.get()) };
positive: Positive = mut n:N { ensure!(n != "0", "zero"); num::NonZeroU8::new(n.parse()?).unwrap() };
pub sloppy = "!" { let mut x = (1); x = 2;; x; "1".parse::<u8>(); 'label: loop { return; } { 1 }; };
