// Parameters that are neither plain references nor cloned.
%use std::sync::Mutex;
%param report: &mut impl FnMut(&str);
%param log: Option<&mut Vec<String>>;
%param sink: Option<&mut dyn std::fmt::Write>;
%param seen: &'a mut Vec<&'a str>;
%param lengths: (&mut impl Iterator<Item = impl Into<usize>>);
%param lock: Mutex<u8>;

%token WORD = /[a-z]+/;
%skip " ";

pub words: Vec<&str> = word*;
word: &str = w:WORD {
    // No action uses the lock.
    report(w);
    if let Some(log) = log.as_mut() { log.push(format!("lock {w}")); }
    if let Some(sink) = sink { sink.write_str(w)?; }
    seen.push("word");
    _ = Mutex::new(()).lock().is_ok();
    &w[..lengths.next().ok_or("no length")?.into()]
};
