//! Suggestions for misspelt names, by edit distance with transpositions (Damerau, 1964).

use super::Diagnostic;

/// Each suggestion compares a name with all others, so only the first mistakes get one.
const MOST_SUGGESTIONS: usize = 30;
const LONGEST_NAME: usize = 64;

impl Diagnostic {
    /// Offers the candidate nearest to `word`, if one is near enough to have been meant.
    pub fn suggest<'a>(self, word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Self {
        match nearest(word, candidates) {
            Some(nearest) => self.help(format!("did you mean `{nearest}`?")),
            None => self,
        }
    }

    /// As [`Self::suggest`], after `earlier` mistakes of a kind that a file can be full of.
    pub fn suggest_among_first<'a>(
        self,
        earlier: usize,
        word: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Self {
        if earlier < MOST_SUGGESTIONS { self.suggest(word, candidates) } else { self }
    }
}

fn nearest<'a>(word: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    let fold = |text: &str| text.to_lowercase().chars().collect::<Vec<_>>();
    let folded = fold(word);
    let most = (folded.len() + 1) / 3;
    let scored = candidates.into_iter().filter_map(|candidate| {
        if word.len() > LONGEST_NAME || candidate.len().abs_diff(word.len()) > LONGEST_NAME / 4 {
            return None;
        }
        let other = fold(candidate);
        let gap = other.len().abs_diff(folded.len());
        // An abbreviation, or its long form: `expr` and `expression`.
        let is_prefix = other.len().min(folded.len()) >= 3
            && (other.starts_with(&folded) || folded.starts_with(&other));
        let distance = match gap {
            _ if is_prefix => gap,
            _ if gap > most => return None,
            _ => distance(&folded, &other, most)?,
        };
        Some((distance, candidate))
    });
    scored.filter(|&(_, candidate)| candidate != word).min().map(|(_, candidate)| candidate)
}

/// `None` if it is more than `most`.
fn distance(mut from: &[char], mut to: &[char], most: usize) -> Option<usize> {
    while !from.is_empty() && from.first() == to.first() {
        (from, to) = (&from[1..], &to[1..]);
    }
    let mut rows: [Vec<usize>; 3] = std::array::from_fn(|_| (0..=to.len()).collect());
    for (i, &character) in from.iter().enumerate() {
        rows.rotate_left(1);
        let [older, last, row] = &mut rows;
        row[0] = i + 1;
        for (j, &other) in to.iter().enumerate() {
            let mut best =
                (last[j] + usize::from(character != other)).min(last[j + 1].min(row[j]) + 1);
            if i > 0 && j > 0 && character == to[j - 1] && from[i - 1] == other {
                best = best.min(older[j - 1] + 1);
            }
            row[j + 1] = best;
        }
        row.iter().find(|&&distance| distance <= most)?;
    }
    Some(rows[2][to.len()]).filter(|&distance| distance <= most)
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn finds_only_names_that_were_likely_meant() {
        let names = ["expr", "expression_list", "NUM", "stmt", "a"];
        for (word, meant) in [
            ("epxr", Some("expr")),
            ("exp", Some("expr")),
            ("num", Some("NUM")),
            ("NUMBER", Some("NUM")),
            ("expresion_lst", Some("expression_list")),
            ("b", None),
            ("block", None),
        ] {
            assert_eq!(nearest(word, names), meant, "{word}");
        }
    }
}
