//! Strongly connected components (Tarjan, 1972), without recursion, and the closure of sets over
//! a relation that follows from them (the "digraph" of DeRemer and Pennello, 1982).

use super::TerminalSet;

const UNSEEN: usize = 0;
const FINISHED: usize = usize::MAX;

/// The components of the graph in which `edges[node]` lists the successors of `node`.
/// Each comes after all those that it can reach.
pub fn components(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    let mut found = Vec::new();
    // For an open node, the lowest height of `open` that it is known to reach.
    let mut lowest = vec![UNSEEN; edges.len()];
    let mut open = Vec::new();
    let mut path: Vec<(usize, usize, usize)> = Vec::new();
    for root in 0..edges.len() {
        if lowest[root] != UNSEEN {
            continue;
        }
        open.push(root);
        lowest[root] = 1;
        path.push((root, 1, 0));
        while let Some((node, height, next_edge)) = path.last_mut() {
            let (node, height) = (*node, *height);
            match edges[node].get(*next_edge) {
                Some(&successor) if lowest[successor] == UNSEEN => {
                    open.push(successor);
                    lowest[successor] = open.len();
                    path.push((successor, open.len(), 0));
                }
                Some(&successor) => {
                    lowest[node] = lowest[node].min(lowest[successor]);
                    *next_edge += 1;
                }
                None => {
                    path.pop();
                    if lowest[node] == height {
                        let component = open.split_off(height - 1);
                        component.iter().for_each(|&member| lowest[member] = FINISHED);
                        found.push(component);
                    }
                }
            }
        }
    }
    found
}

/// Adds to each set the sets of all the nodes that its node can reach.
pub fn propagate(edges: &[Vec<usize>], sets: &mut [TerminalSet]) {
    for component in components(edges) {
        let mut united = std::mem::replace(&mut sets[component[0]], TerminalSet::new(0));
        for &member in &component {
            // Every member of a cycle is some member's successor, so its own set gets in too.
            for &successor in &edges[member] {
                if successor != component[0] {
                    united.union_with(&sets[successor]);
                }
            }
        }
        for &member in &component[1..] {
            sets[member].clone_from(&united);
        }
        sets[component[0]] = united;
    }
}
