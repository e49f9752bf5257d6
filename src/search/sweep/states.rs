//! Stores the sweep's states, merges the paths that reach the same state, and traces the best path back.
//!
//! A *layer* is the states after one face. The *old* layer comes before the face that is being swept, and the *new*
//! layer after that face. A state's *key* is its label for each face of the frontier.

use crate::faces::{ByFace, FaceId, ListsByFace, Problem};
use crate::runtime::{Buffer, Id, Monitor, Step, Stop};
use crate::search::ids::{LabelId, Slot};
use crate::search::node::Node;

/// This number marks a free entry of the hash table.
const EMPTY: u32 = u32::MAX;
/// The most states in one layer. The hash table's entries are numbered in 32 bits, and the table is never more than
/// half full.
const MOST_STATES: usize = EMPTY as usize / 4;
/// The least size of the hash table, in entries.
const FEWEST_ENTRIES: usize = 16;

/// The last step of a path to a state: the path comes from `state` in the layer before, and gives `label` to the face
/// between the two layers.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Predecessor {
    pub state: u32,
    pub label: LabelId,
}

/// The sweep's states after one face.
#[derive(Debug, Default)]
struct SweepLayer {
    /// The faces so far that still have a neighbour to come, in rising order.
    frontier: Buffer<FaceId>,
    /// The key of each state in turn, which is a label for each face of the frontier.
    keys: Buffer<LabelId>,
    /// For each state, the least sum of remainders on any path that reaches the state.
    excess: Buffer<f64>,
}

impl SweepLayer {
    fn clear(&mut self) {
        self.frontier.clear();
        self.keys.clear();
        self.excess.clear();
    }

    #[inline]
    fn key(&self, state: usize) -> &[LabelId] {
        &self.keys[state * self.frontier.len()..][..self.frontier.len()]
    }
}

/// The two layers around the face that is being swept, and the predecessors of the states in all layers.
#[derive(Debug, Default)]
pub(super) struct SweepStates {
    old: SweepLayer,
    new: SweepLayer,
    /// For each face, the best predecessor of each state in the layer after that face.
    predecessors: ListsByFace<Predecessor>,
    /// A hash table with linear probing, which finds the index of a new state by its key.
    table: Buffer<u32>,
    /// The slots, in the old layer's frontier, of the faces that stay in the frontier after the present face.
    staying: Buffer<Slot>,
    /// The slots in the old frontier of the present face's earlier neighbours.
    neighbours: Buffer<Slot>,
}

impl SweepStates {
    /// Starts a sweep. The layer before the first face has one state, whose sum of remainders is 0.
    pub fn start(&mut self, monitor: &Monitor) -> Step {
        self.predecessors.clear();
        self.old.clear();
        self.old.excess.push(0.0, monitor)
    }

    /// The number of states in the old layer.
    pub fn count(&self) -> usize {
        self.old.excess.len()
    }

    pub fn frontier_size(&self) -> usize {
        self.old.frontier.len()
    }

    /// The least sum of remainders that reaches a state of the old layer.
    #[inline]
    pub fn excess(&self, state: usize) -> f64 {
        self.old.excess[state]
    }

    /// The label that an old state gives the present face's earlier neighbour at `place`.
    #[inline]
    pub fn neighbour_label(&self, state: usize, place: usize) -> LabelId {
        self.old.keys[state * self.old.frontier.len() + self.neighbours[place].index()]
    }

    /// Starts an empty new layer, and works out the frontier after `face`.
    pub fn begin_face(&mut self, problem: &Problem, face: FaceId, monitor: &Monitor) -> Step {
        let stays = |other: FaceId| problem.neighbours[other].last().is_some_and(|last| last.face > face);
        self.new.clear();
        self.staying.clear();
        for (slot, &other) in self.old.frontier.iter().enumerate() {
            if stays(other) {
                self.staying.push(Slot::new(slot), monitor)?;
                self.new.frontier.push(other, monitor)?;
            }
        }
        if stays(face) {
            self.new.frontier.push(face, monitor)?;
        }

        let earlier = problem.earlier_neighbours(face).iter();
        let slots = earlier.map(|neighbour| self.old.frontier.partition_point(|&other| other < neighbour.face));
        self.neighbours.clear();
        self.neighbours.extend(slots.map(Slot::new), monitor)?;
        let entries = (2 * self.count()).next_power_of_two().max(FEWEST_ENTRIES);
        self.table.reset(entries, EMPTY, monitor)
    }

    /// Records a path to a state of the new layer, unless that state already has a path with no greater `excess`.
    pub fn reach(&mut self, from: Predecessor, excess: f64, monitor: &Monitor) -> Step {
        let count = self.new.excess.len();
        if count >= MOST_STATES {
            return Err(Stop::Memory);
        }
        if 2 * count >= self.table.len() {
            self.grow_table(monitor)?;
        }

        // The key is written as that of one more state, and is removed again if the layer already has that state.
        let old_key = self.old.key(from.state as usize);
        self.new.keys.extend(self.staying.iter().map(|&slot| old_key[slot]), monitor)?;
        if self.new.frontier.len() > self.staying.len() {
            self.new.keys.push(from.label, monitor)?;
        }
        let entry = entry_of(&mut self.table, &self.new, count);
        if *entry == EMPTY {
            *entry = count as u32;
            self.new.excess.push(excess, monitor)?;
            return self.predecessors.items.push(from, monitor);
        }

        let known = *entry as usize;
        self.new.keys.truncate(count * self.new.frontier.len());
        if excess < self.new.excess[known] {
            let first_of_face = self.predecessors.items.len() - count;
            self.new.excess[known] = excess;
            self.predecessors.items[first_of_face + known] = from;
        }
        Ok(())
    }

    /// Ends a face, so that the new layer becomes the old one.
    pub fn end_face(&mut self, monitor: &Monitor) -> Step {
        std::mem::swap(&mut self.old, &mut self.new);
        self.predecessors.close(monitor)
    }

    /// Sets `values` to the faces' values on the best path to the one state that is left after the last face.
    pub fn trace_back(&self, node: &Node, values: &mut ByFace<i64>, monitor: &Monitor) -> Step {
        values.reset(self.predecessors.len(), 0, monitor)?;
        let mut state = 0;
        for face in values.ids().rev() {
            let from = self.predecessors[face][state];
            values[face] = node.labels[face][from.label].lo;
            state = from.state as usize;
        }
        Ok(())
    }

    fn grow_table(&mut self, monitor: &Monitor) -> Step {
        self.table.reset(4 * self.table.len(), EMPTY, monitor)?;
        for state in 0..self.new.excess.len() {
            *entry_of(&mut self.table, &self.new, state) = state as u32;
            monitor.spend(30)?;
        }
        Ok(())
    }
}

/// The entry of the hash table that holds a state with this state's key, or the empty one where it belongs.
fn entry_of<'a>(table: &'a mut [u32], layer: &SweepLayer, state: usize) -> &'a mut u32 {
    // Multiplying by 2^64 over the golden ratio mixes every bit into the high half.
    const MIXER: u64 = 0x9E37_79B9_7F4A_7C15;
    let key = layer.key(state);
    let hash = key.iter().fold(0_u64, |hash, &label| (hash.rotate_left(26) ^ label.index() as u64).wrapping_mul(MIXER));

    let mask = table.len() - 1;
    let mut entry = (hash >> 32) as usize & mask;
    while table[entry] != EMPTY && layer.key(table[entry] as usize) != key {
        entry = (entry + 1) & mask;
    }
    &mut table[entry]
}
