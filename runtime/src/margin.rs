//! Where lines start, and how deep.

const TAB_WIDTH: u32 = 8;

/// The offset after the last LF or CR.
#[inline]
pub fn line_start(gap: &[u8]) -> Option<usize> {
    gap.iter().rposition(|byte| matches!(byte, b'\n' | b'\r')).map(|at| at + 1)
}

/// Whether it holds Unicode's line separator or paragraph separator.
#[inline]
pub fn has_separator(gap: &[u8]) -> bool {
    gap.windows(3).any(|three| matches!(three, [0xE2, 0x80, 0xA8 | 0xA9]))
}

/// The indentation of a line, counted as Python does.
#[inline]
pub fn indentation(line: &[u8]) -> u32 {
    let mut column = 0u32;
    for byte in line.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(line) {
        column = match byte {
            b' ' => column + 1,
            b'\t' => (column / TAB_WIDTH + 1) * TAB_WIDTH,
            b'\x0C' => 0,
            _ => break,
        }
        .min(u32::MAX / 2);
    }
    column
}
