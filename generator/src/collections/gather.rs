//! `collect` as a plain loop, which needs nothing of an iterator but `next`.

use std::collections::{HashMap, HashSet};
use std::hash::Hash;

pub trait Gather: Iterator + Sized {
    fn gather<C: Bag<Self::Item>>(self) -> C {
        let mut bag = C::default();
        for item in self {
            bag.add(item);
        }
        bag
    }
}

impl<I: Iterator> Gather for I {}

/// A collection that [`Gather::gather`] can fill.
pub trait Bag<T>: Default {
    fn add(&mut self, item: T);
}

impl<T> Bag<T> for Vec<T> {
    fn add(&mut self, item: T) {
        self.push(item);
    }
}

impl<T: Eq + Hash> Bag<T> for HashSet<T> {
    fn add(&mut self, item: T) {
        self.insert(item);
    }
}

impl<K: Eq + Hash, V> Bag<(K, V)> for HashMap<K, V> {
    fn add(&mut self, (key, value): (K, V)) {
        self.insert(key, value);
    }
}
