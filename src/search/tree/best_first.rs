//! Best-first branching.
//!
//! Nodes are taken in batches whose size does not depend on the number of threads. Every child in a batch
//! starts from the same incumbent, and the results are merged in order, so threads never change the answer.

use crate::runtime::{Buffer, Step, Stop, Watch, share_work};
use crate::search::context::{Desk, Setting};
use crate::search::incumbent::Incumbent;
use crate::search::node::Node;
use crate::search::tree::split::Split;

/// A batch has one more node for each so many that were solved before it.
const NODES_PER_SEAT: u64 = 8;
const LARGEST_BATCH: usize = 16;
/// Waiting nodes keep their messages in up to this much memory, or a third of the limit.
const WAITING_BYTES: usize = 96 << 20;

#[derive(Debug, Default)]
struct Waiting {
    node: Node,
    split: Split,
    number: u64,
}

/// The work on one child.
#[derive(Debug, Default)]
struct Child {
    node: Node,
    best: Incumbent,
    split: Option<Split>,
    effort: u64,
    stop: Option<Stop>,
}

#[derive(Debug, Default)]
pub(crate) struct Tree {
    /// The next to be taken is last.
    waiting: Buffer<Waiting>,
    batch: Buffer<Waiting>,
    children: Buffer<Child>,
    /// The work on all nodes so far.
    pub effort: u64,
    pub solved: u64,
}

impl Tree {
    pub fn new(root: &Node, split: Split, watch: &Watch) -> Step<Self> {
        let (mut tree, mut node) = (Self::default(), Node::default());
        node.assign(root, watch)?;
        tree.waiting.push(Waiting { node, split, number: 0 }, watch)?;
        Ok(tree)
    }

    pub fn is_done(&self) -> bool {
        self.waiting.is_empty()
    }

    /// The least bound of the waiting nodes.
    pub fn bound(&self) -> f64 {
        self.waiting.iter().fold(f64::INFINITY, |least, waiting| least.min(waiting.node.bound))
    }

    /// Replaces a batch of nodes with their children.
    /// The first desk holds the incumbent.
    pub fn grow(&mut self, setting: &Setting, desks: &mut [Desk], watch: &Watch) -> Step {
        let mut best = std::mem::take(&mut desks[0].best);
        let outcome = self.solve_batch(setting, desks, &mut best, watch);
        desks[0].best = best;
        outcome
    }

    fn solve_batch(&mut self, setting: &Setting, desks: &mut [Desk], best: &mut Incumbent, watch: &Watch) -> Step {
        let bytes = self.waiting.last().map_or(0, |next| 3 * next.node.bytes());
        let size = (1 + (self.solved / NODES_PER_SEAT) as usize).min(LARGEST_BATCH).min(self.waiting.len());
        let size = size.min(allowance(size * bytes, watch) / 2 / bytes.max(1)).max(1);
        self.batch.clear();
        self.batch.extend((0..size).map(|_| self.waiting.pop().unwrap_or_default()), watch)?;
        self.children.truncate(2 * size);
        self.children.grow_to(2 * size, watch)?;

        let (batch, start) = (&self.batch, &*best);
        let workers = desks.len().min(2 * size);
        share_work(&mut desks[..workers], self.children.iter_mut().enumerate(), watch, |desk, (k, child), watch| {
            child.stop = child.solve(setting, desk, &batch[k / 2], k % 2 == 1, start, watch).err();
        });

        for child in self.children.iter().filter(|child| child.best.values.len() == setting.problem.faces()) {
            best.offer(setting.problem, &child.best.values);
        }
        for child in self.children.iter_mut() {
            child.stop.map_or(Ok(()), Err)?;
            (self.solved, self.effort) = (self.solved + 1, self.effort + child.effort);
            if let Some(split) = child.split {
                self.waiting
                    .push(Waiting { node: std::mem::take(&mut child.node), split, number: self.solved }, watch)?;
            }
        }
        self.batch.clear();
        self.arrange(best.cutoff(), watch)
    }

    /// Drops the nodes that are beaten, orders the rest, and keeps them within their memory.
    fn arrange(&mut self, cutoff: f64, watch: &Watch) -> Step {
        self.waiting.retain(|waiting| waiting.node.bound < cutoff);
        self.waiting.sort_unstable_by(|a, b| b.node.bound.total_cmp(&a.node.bound).then(a.number.cmp(&b.number)));
        let mut bytes: usize = self.waiting.iter().map(|waiting| waiting.node.bytes()).sum();
        let allowed = allowance(bytes, watch);
        let bare: usize = self.waiting.iter().map(|waiting| size_of_val(&*waiting.node.ranges)).sum();
        // Depth first, the tree stops growing. It is also the quickest way to a first flow.
        if 2 * bare > allowed || cutoff == f64::INFINITY {
            self.waiting.sort_unstable_by_key(|waiting| waiting.number);
        }
        let count = self.waiting.len();
        for waiting in self.waiting.iter_mut().take(count.saturating_sub(1)) {
            if bytes > allowed {
                bytes -= waiting.node.bytes();
                waiting.node.strip();
                bytes += waiting.node.bytes();
            }
        }
        watch.spend(50 * count)
    }
}

/// The memory for waiting nodes. It asks for the limit only when `wanted` comes near it.
fn allowance(wanted: usize, watch: &Watch) -> usize {
    if watch.ledger().affords(6 * wanted) { WAITING_BYTES } else { WAITING_BYTES.min(watch.ledger().limit() / 3) }
}

impl Child {
    fn solve(
        &mut self,
        setting: &Setting,
        desk: &mut Desk,
        parent: &Waiting,
        is_upper: bool,
        best: &Incumbent,
        watch: &Watch,
    ) -> Step {
        self.split = None;
        self.best.assign(best, watch)?;
        let mut node = std::mem::take(&mut desk.node);
        node.assign(&parent.node, watch)?;
        parent.split.narrow(&mut node, is_upper);
        std::mem::swap(&mut self.best, &mut desk.best);
        desk.effort = 0;
        let split = desk.tighten(setting, &mut node, false, watch).and_then(|is_open| match is_open {
            true if setting.is_stale(&desk.best) => Ok(Some(parent.split)),
            true => desk.choose_split(setting, &mut node, parent.node.bound, watch),
            false => Ok(None),
        });
        std::mem::swap(&mut self.best, &mut desk.best);
        (self.split, self.effort) = (split?, desk.effort);
        // A copy takes only the memory that it needs, while the desk's has grown to its largest node.
        if self.split.is_some() {
            self.node.assign(&node, watch)?;
        }
        desk.node = node;
        Ok(())
    }
}
