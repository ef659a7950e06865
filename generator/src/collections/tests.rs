//! Against the standard library, on random input.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::{Order, SortedMap, SortedSet};

#[test]
fn all_three_behave_as_the_standard_ones() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let pairs: Vec<_> = (0..rng.usize(..40)).map(|index| (rng.u8(..12), index)).collect();
        let (mut ours, mut standard) = (pairs.clone(), pairs.clone());
        ours.order_by_key(|pair| pair.0);
        standard.sort_by_key(|pair| pair.0);
        assert_eq!(ours, standard);

        let keys = pairs.iter().take(5).map(|pair| pair.0);
        let (mut set, mut standard_set): (SortedSet<_>, BTreeSet<_>) =
            (keys.clone().collect(), keys.collect());
        let (mut map, mut standard_map) = (SortedMap::new(), BTreeMap::new());
        for (key, value) in pairs {
            if value % 3 == 0 {
                assert_eq!(set.remove(&key), standard_set.remove(&key));
                assert_eq!(map.remove(&key), standard_map.remove(&key));
            } else {
                assert_eq!(set.insert(key), standard_set.insert(key));
                assert_eq!(map.or_insert(key, value), standard_map.entry(key).or_insert(value));
            }
        }
        assert!(set.into_iter().eq(standard_set) && map.into_iter().eq(standard_map));
    }
}
