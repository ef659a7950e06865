//! Finds parents, to which no element has a link.
//!
//! A parent follows its last child, so a few hops from sibling to sibling usually reach it. In a
//! long list they do not. There the parent is the first later element whose descendants reach back
//! far enough, and the tree's [`Summary`] finds that in logarithmic time: it is a binary tree over
//! blocks of elements, numbered as a heap, whose slots hold how far back anything in their blocks
//! reaches. A slot is filled when it is first read, so a parse does none of this work.

use core::sync::atomic::Ordering;

use crate::tree::{Item, Place, Store, Summary};

const MOST_HOPS: usize = 8;

/// The index of an item's parent.
pub fn parent(store: &Store<'_>, item: Item) -> Option<u32> {
    let mut sibling = match item.place {
        Place::Element if item.index == store.root_index() => return None,
        Place::Element => item.index,
        Place::Trivia | Place::Skipped => match store.gap_at(item.index, item.start).after {
            Some(after) => after,
            None => return Some(item.index),
        },
    };
    for _ in 0..MOST_HOPS {
        match store.next_element(sibling) {
            Some(next) => sibling = next,
            None => return Some(sibling + 1),
        }
    }
    Some(common(store, sibling, sibling + 1))
}

/// The innermost element that is or holds both of these, of which `early` is not the later.
pub fn common(store: &Store<'_>, early: u32, late: u32) -> u32 {
    let (leaves, mut from) = (store.summary.0.len() / 2, late as usize);
    if leaves > 0 {
        let mut slot = leaves + from / Summary::BLOCK;
        // The first block may reach back only by an element before `late`.
        if reach(store, slot) <= early {
            let mut rest = late..block_end(store, from);
            if let Some(found) = rest.find(|&index| store.first(index) <= early) {
                return found;
            }
        }
        loop {
            // On to the largest subtree that starts right after this one. The root ends the search.
            slot = (slot + 1) >> (slot + 1).trailing_zeros();
            if reach(store, slot) <= early {
                break;
            }
        }
        while slot < leaves {
            slot = 2 * slot + usize::from(reach(store, 2 * slot) > early);
        }
        from = (slot - leaves) * Summary::BLOCK;
    }
    let root = store.root_index();
    (from as u32..root).find(|&index| store.first(index) <= early).unwrap_or(root)
}

fn block_end(store: &Store<'_>, index: usize) -> u32 {
    ((index / Summary::BLOCK + 1) * Summary::BLOCK).min(store.elements.len()) as u32
}

/// The lowest `first` of the elements under `slot`. This recurses only on the summary's height.
fn reach(store: &Store<'_>, slot: usize) -> u32 {
    let slots = &store.summary.0;
    // Threads that race here store the same number, so no ordering is needed.
    if let Some(known) = slots[slot].load(Ordering::Relaxed).checked_sub(1) {
        return known;
    }
    let lowest = match slot.checked_sub(slots.len() / 2) {
        None => reach(store, 2 * slot).min(reach(store, 2 * slot + 1)),
        Some(block) => {
            let start = (block * Summary::BLOCK).min(store.elements.len());
            let firsts = (start as u32..block_end(store, start)).map(|index| store.first(index));
            firsts.min().unwrap_or(store.root_index())
        }
    };
    slots[slot].store(lowest + 1, Ordering::Relaxed);
    lowest
}
