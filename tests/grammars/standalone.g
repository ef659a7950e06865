// Dead code and imports that nothing uses, in a standalone parser.
%use std::fmt::Write;
%use std::collections::*;

pub nothing = "!" { fn idle() {} use std::rc::Rc; };
