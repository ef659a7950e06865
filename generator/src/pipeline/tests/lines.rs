//! `LineIndex` against counting from the start of the text.

use fastrand::Rng;
use tablewright_runtime::{LineIndex, Span};

#[test]
fn positions_are_those_of_counting_and_lead_back() {
    let pieces = ["a", "bc", "\n", "\r\n", "\r", "é", "→", "🦀"];
    let mut rng = Rng::with_seed(3);
    for _ in 0..300 {
        let text: String = (0..rng.usize(..20)).map(|_| rng.choice(pieces).unwrap()).collect();
        let index = LineIndex::new(&text);
        assert_eq!(index.line_count(), text.split('\n').count());
        for offset in (0..text.len() + 2).chain([usize::MAX]) {
            let (line, column) = Span::new(offset, offset).line_column(&text);
            assert_eq!(index.line_column(offset), (line, column), "{offset} of {text:?}");

            let place = (offset.min(text.len())..).find(|&at| text.is_char_boundary(at)).unwrap();
            let units = 1 + text[..place].rsplit('\n').next().unwrap().encode_utf16().count();
            assert_eq!(index.line_column_utf16(offset), (line, units), "{offset} of {text:?}");

            let splits_break = text[..place].ends_with('\r') && text[place..].starts_with('\n');
            let back = Some(place - usize::from(splits_break));
            assert_eq!((index.offset(line, column), index.offset_utf16(line, units)), (back, back));
        }
    }
}

#[test]
fn a_position_outside_the_text_gives_none_or_the_nearest_place() {
    let index = LineIndex::new("a🦀\r\nb");
    let offsets = [(0, 1), (1, 0), (3, 1), (1, usize::MAX), (2, 9), (1, 3)];
    let offsets = offsets.map(|(line, column)| index.offset_utf16(line, column));
    assert_eq!(offsets, [None, None, None, Some(5), Some(8), Some(5)]);
}
