//! Compares JSON with a pattern that leaves open what later versions may change.
//!
//! | pattern | matches |
//! | --- | --- |
//! | an object | an object with at least these keys; the value `"<absent>"` forbids its key |
//! | `"s…"`, `"…"` | a string that starts so; any string |
//! | `"<number>"`, `"<list>"` | any whole number; any list |
//! | `["<any order>", a, b]` | a list of these items |
//! | `["<among others>", a, b]` | a list of at least these items |
//! | any other | itself |

use serde_json::{Value, json};

#[track_caller]
pub fn assert_matches(value: &Value, pattern: &Value, context: &str) {
    assert!(matches(value, pattern), "{context}\n   found: {value}\nexpected: {pattern}");
}

fn matches(value: &Value, pattern: &Value) -> bool {
    match (value, pattern) {
        (Value::Object(object), Value::Object(patterns)) => {
            patterns.iter().all(|(key, pattern)| match object.get(key) {
                Some(value) => matches(value, pattern),
                None => pattern == "<absent>",
            })
        }
        (Value::Array(items), Value::Array(patterns)) => list_matches(items, patterns),
        (Value::String(text), Value::String(pattern)) => {
            pattern.strip_suffix('…').map_or(text == pattern, |start| text.starts_with(start))
        }
        _ if pattern == "<number>" => value.is_u64(),
        _ if pattern == "<list>" => value.is_array(),
        _ => value == pattern,
    }
}

fn list_matches(items: &[Value], patterns: &[Value]) -> bool {
    let is_there = |pattern| items.iter().any(|item| matches(item, pattern));
    match patterns {
        [mark, rest @ ..] if mark == "<among others>" => rest.iter().all(is_there),
        [mark, rest @ ..] if mark == "<any order>" => {
            items.len() == rest.len() && rest.iter().all(is_there)
        }
        _ => {
            items.len() == patterns.len()
                && items.iter().zip(patterns).all(|(item, pattern)| matches(item, pattern))
        }
    }
}

#[test]
fn a_pattern_refuses_what_differs() {
    for (value, pattern) in [
        (json!({}), json!({"a": null})),
        (json!({"a": null}), json!({"a": "<absent>"})),
        (json!("r1"), json!("s…")),
        (json!(null), json!("…")),
        (json!("1"), json!("<number>")),
        (json!({}), json!("<list>")),
        (json!([1, 2]), json!([1])),
        (json!([1, 2]), json!([2, 1])),
        (json!([1, 2]), json!(["<any order>", 2])),
        (json!([1, 2]), json!(["<among others>", 3])),
    ] {
        assert!(!matches(&value, &pattern), "{value} matches {pattern}");
    }
}
