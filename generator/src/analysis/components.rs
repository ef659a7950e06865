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

/// The components of a graph, for asking which nodes lie on a loop together.
pub struct Components {
    /// Each ascending, and in the order of their first nodes.
    members: Vec<Vec<usize>>,
    /// By node, its position in `members`.
    of: Vec<usize>,
    is_on_loop: Vec<bool>,
}

impl Components {
    pub fn new(edges: &[Vec<usize>]) -> Self {
        let mut members = components(edges);
        members.iter_mut().for_each(|component| component.sort_unstable());
        members.sort();
        let mut of = vec![0; edges.len()];
        for (position, component) in members.iter().enumerate() {
            component.iter().for_each(|&member| of[member] = position);
        }
        let stays = |node: usize| edges[node].iter().any(|&successor| of[successor] == of[node]);
        let is_on_loop = (0..edges.len()).map(stays).collect();
        Self { members, of, is_on_loop }
    }

    /// The nodes that reach `node` and are reached by it, itself included, ascending.
    pub fn around(&self, node: usize) -> &[usize] {
        &self.members[self.of[node]]
    }

    pub fn joins(&self, one: usize, other: usize) -> bool {
        self.of[one] == self.of[other]
    }

    pub fn is_on_loop(&self, node: usize) -> bool {
        self.is_on_loop[node]
    }

    /// The components that hold a loop.
    pub fn loops(&self) -> impl Iterator<Item = &[usize]> {
        self.members.iter().map(Vec::as_slice).filter(|members| self.is_on_loop(members[0]))
    }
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
