//! Classes of code points: two code points share one if every set holds both or neither.

use crate::grammar::define_id;

/// A set of code points as ascending inclusive ranges.
pub type Ranges = Vec<(u32, u32)>;

define_id! {
    /// An index into the list of all the sets that the patterns name.
    SetId
}

const ASCII_END: u32 = 0x80;
const SURROGATES: std::ops::Range<u32> = 0xD800..0xE000;
const CODE_POINT_END: u32 = 0x11_0000;

/// Classes are numbered by their first code point, so those of ASCII come first.
#[derive(Clone, Debug)]
pub struct Alphabet {
    /// The first code point and the class of each interval. One starts where ASCII ends.
    intervals: Vec<(u32, usize)>,
    classes_of_sets: Vec<Vec<usize>>,
    class_count: usize,
}

impl Alphabet {
    pub fn new(sets: &[Ranges]) -> Self {
        let mut starts = vec![0, ASCII_END];
        for &(first, last) in sets.iter().flatten() {
            // No text holds a surrogate, so they go with the interval before them.
            let after = if SURROGATES.contains(&(last + 1)) { SURROGATES.end } else { last + 1 };
            starts.extend([first, after]);
        }
        starts.retain(|&start| start < CODE_POINT_END);
        starts.sort_unstable();
        starts.dedup();

        let members: Vec<_> = sets.iter().map(|set| intervals_of(set, &starts)).collect();
        let (classes, class_count) = refine(starts.len(), &members);
        let classes_of = |intervals: &Vec<usize>| {
            let mut found: Vec<_> = intervals.iter().map(|&interval| classes[interval]).collect();
            found.sort_unstable();
            found.dedup();
            found
        };
        let classes_of_sets = members.iter().map(classes_of).collect();
        Self { intervals: starts.into_iter().zip(classes).collect(), classes_of_sets, class_count }
    }

    pub fn class_count(&self) -> usize {
        self.class_count
    }

    pub fn classes_of(&self, set: SetId) -> &[usize] {
        &self.classes_of_sets[set.index()]
    }

    pub fn class_of(&self, character: char) -> usize {
        self.intervals[self.intervals.partition_point(|&(start, _)| start <= character as u32) - 1]
            .1
    }

    /// The first code point and the class of each interval beyond ASCII.
    pub fn wide_intervals(&self) -> &[(u32, usize)] {
        &self.intervals[self.intervals.partition_point(|&(start, _)| start < ASCII_END)..]
    }

    /// A member of the class, one that reads well if there is one.
    pub fn example(&self, class: usize) -> char {
        let readable = ('a'..='z').chain('0'..='9').chain(' '..='~');
        let firsts = self.intervals.iter().filter_map(|&(start, _)| char::from_u32(start));
        let mut members = readable.chain(firsts).filter(|&each| self.class_of(each) == class);
        members.next().unwrap_or(char::REPLACEMENT_CHARACTER)
    }
}

fn intervals_of(set: &Ranges, starts: &[u32]) -> Vec<usize> {
    let mut intervals = Vec::new();
    for &(first, last) in set {
        let mut index = starts.partition_point(|&start| start < first);
        while index < starts.len() && starts[index] <= last {
            intervals.push(index);
            index += 1;
        }
    }
    intervals
}

/// Splits the intervals by each set in turn, and gives their classes and how many there are.
fn refine(interval_count: usize, members: &[Vec<usize>]) -> (Vec<usize>, usize) {
    let mut classes = vec![0; interval_count];
    // By class: the last set that split it, and the class of the part inside that set.
    let mut splits = vec![(usize::MAX, 0)];
    for (set, intervals) in members.iter().enumerate() {
        for &interval in intervals {
            let old = classes[interval];
            if splits[old].0 != set {
                splits[old] = (set, splits.len());
                splits.push((usize::MAX, 0));
            }
            classes[interval] = splits[old].1;
        }
    }
    let (mut numbers, mut count) = (vec![None; splits.len()], 0);
    for class in &mut classes {
        *class = *numbers[*class].get_or_insert_with(|| {
            count += 1;
            count - 1
        });
    }
    (classes, count)
}
