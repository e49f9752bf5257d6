//! The open nodes of the branch-and-bound tree, which are taken best first.
//!
//! Nodes are taken in batches whose size does not depend on the number of threads. Every child in a batch starts from
//! the same incumbent, and the results are merged in order, so threads never change the answer.

use super::node_solver::{NodeOutcome, NodeSolver};
use super::split::{Half, Split};
use crate::runtime::{Buffer, Monitor, Step, Stop, share_work};
use crate::search::context::Context;
use crate::search::incumbent::Incumbent;
use crate::search::node::{Node, Origin};
use crate::tuning::search::{LARGEST_BATCH, NODES_PER_BATCH_GROWTH, OPEN_NODE_BYTES, OPEN_NODE_MEMORY_PARTS};

/// One thread's workspace for solving nodes.
#[derive(Debug, Default)]
pub(crate) struct Worker {
    pub solver: NodeSolver,
    /// The node that the thread is solving.
    node: Node,
}

/// A node that has been bounded, and waits to be split.
#[derive(Debug, Default)]
struct OpenNode {
    node: Node,
    split: Split,
    /// The node's place in the order in which nodes were solved. It breaks ties, and gives the depth-first order.
    number: u64,
}

#[derive(Debug, Default)]
pub(crate) struct Tree {
    /// The nodes that wait to be split, sorted so that the next to be taken is last.
    open: Buffer<OpenNode>,
    /// The nodes whose children are being solved.
    batch: Buffer<OpenNode>,
    /// The work on the children of the batch, with two jobs for each of its nodes.
    children: Buffer<ChildJob>,
    effort: u64,
    solved_count: u64,
}

impl Tree {
    /// Makes a tree whose only open node is a copy of the bounded `root`, which is to be split at `split`.
    pub fn new(root: &Node, split: Split, monitor: &Monitor) -> Step<Self> {
        let mut node = Node::default();
        node.assign(root, monitor)?;
        let mut tree = Self::default();
        tree.open.push(OpenNode { node, split, number: 0 }, monitor)?;
        Ok(tree)
    }

    pub fn is_done(&self) -> bool {
        self.open.is_empty()
    }

    /// The least bound of the open nodes, which is a bound on every flow that beats the incumbent.
    pub fn bound(&self) -> f64 {
        self.open.iter().fold(f64::INFINITY, |least, open| least.min(open.node.bound))
    }

    /// The work on all nodes below the root so far, in labels visited.
    pub fn effort(&self) -> u64 {
        self.effort
    }

    pub fn solved_count(&self) -> u64 {
        self.solved_count
    }

    /// Replaces a batch of open nodes with those of their children that stay open.
    pub fn grow(&mut self, context: &Context, workers: &mut [Worker], best: &mut Incumbent, monitor: &Monitor) -> Step {
        self.take_batch(monitor)?;
        self.solve_children(context, workers, best, monitor);
        self.merge_children(context, best, monitor)?;
        self.open.retain(|open| open.node.bound < best.cutoff());
        self.sort_and_fit_memory(best, monitor)
    }

    /// Moves the next nodes from `open` to `batch`, and makes room for their children.
    fn take_batch(&mut self, monitor: &Monitor) -> Step {
        let grown_size = 1 + (self.solved_count / NODES_PER_BATCH_GROWTH) as usize;
        let wanted = grown_size.min(LARGEST_BATCH).min(self.open.len());
        // A parent stays in memory beside its two children. The batch may take half of the memory for open nodes.
        let bytes_per_parent = self.open.last().map_or(0, |next| 3 * next.node.bytes());
        let affordable = allowed_bytes(wanted * bytes_per_parent, monitor) / 2 / bytes_per_parent.max(1);
        let size = wanted.min(affordable).max(1);

        self.batch.clear();
        self.batch.extend((0..size).map(|_| self.open.pop().unwrap_or_default()), monitor)?;
        self.children.truncate(2 * size);
        self.children.grow_to(2 * size, monitor)
    }

    fn solve_children(&mut self, context: &Context, workers: &mut [Worker], best: &Incumbent, monitor: &Monitor) {
        let threads = workers.len().min(self.children.len());
        let halves = self.batch.iter().flat_map(|parent| [(parent, Half::Lower), (parent, Half::Upper)]);
        let jobs = self.children.iter_mut().zip(halves);
        share_work(&mut workers[..threads], jobs, monitor, |worker, (child, (parent, half)), monitor| {
            child.stop = child.solve(context, worker, parent, half, best, monitor).err();
        });
    }

    /// Offers every child's best flow to `best`, even if some child was stopped, and then adds the children that are
    /// still open to the tree.
    fn merge_children(&mut self, context: &Context, best: &mut Incumbent, monitor: &Monitor) -> Step {
        let has_values = |child: &&ChildJob| child.best.values.len() == context.problem.faces();
        for child in self.children.iter().filter(has_values) {
            best.offer(context.problem, &child.best.values);
        }

        for child in self.children.iter_mut() {
            if let Some(stop) = child.stop {
                return Err(stop);
            }
            self.solved_count += 1;
            self.effort += child.effort;
            if let Some(split) = child.split {
                let node = std::mem::take(&mut child.node);
                self.open.push(OpenNode { node, split, number: self.solved_count }, monitor)?;
            }
        }
        self.batch.clear();
        Ok(())
    }

    /// Sorts the open nodes, and frees the labels of those that would be taken last until all fit in their memory. The
    /// next node to be taken always keeps its labels.
    fn sort_and_fit_memory(&mut self, best: &Incumbent, monitor: &Monitor) -> Step {
        let mut bytes: usize = self.open.iter().map(|open| open.node.bytes()).sum();
        let range_bytes: usize = self.open.iter().map(|open| size_of_val(open.node.ranges.as_slice())).sum();
        let allowed = allowed_bytes(bytes, monitor);

        // The search goes depth first once the nodes' ranges alone take half of the memory, because the tree then stops
        // growing. Depth first is also the quickest way to a first flow.
        if 2 * range_bytes > allowed || !best.is_feasible() {
            self.open.sort_unstable_by_key(|open| open.number);
        } else {
            self.open.sort_unstable_by(|a, b| b.node.bound.total_cmp(&a.node.bound).then(a.number.cmp(&b.number)));
        }

        let count = self.open.len();
        for open in self.open.iter_mut().take(count.saturating_sub(1)) {
            if bytes > allowed {
                bytes -= open.node.bytes();
                open.node.free_labels();
                bytes += open.node.bytes();
            }
        }
        monitor.spend(50 * count)
    }
}

/// The bytes that the open nodes may take. The memory limit, which can be slow to look up, counts only once `wanted`
/// bytes come to half of the open nodes' share of it.
fn allowed_bytes(wanted: usize, monitor: &Monitor) -> usize {
    if monitor.memory_budget().affords(2 * OPEN_NODE_MEMORY_PARTS * wanted) {
        OPEN_NODE_BYTES
    } else {
        OPEN_NODE_BYTES.min(monitor.memory_budget().limit() / OPEN_NODE_MEMORY_PARTS)
    }
}

/// The work on one child of a batch, and its results.
#[derive(Debug, Default)]
struct ChildJob {
    /// The child's own copy of the incumbent, so that it cannot see the flows that other threads find.
    best: Incumbent,
    /// Where to split the child, or `None` if the child is closed.
    split: Option<Split>,
    node: Node,
    effort: u64,
    /// The reason why the work on the child was stopped, if it was.
    stop: Option<Stop>,
}

impl ChildJob {
    /// Solves one half of `parent` in the worker's workspace, and keeps the results.
    fn solve(
        &mut self,
        context: &Context,
        worker: &mut Worker,
        parent: &OpenNode,
        half: Half,
        best: &Incumbent,
        monitor: &Monitor,
    ) -> Step {
        self.best.assign(best, monitor)?;
        worker.node.assign(&parent.node, monitor)?;
        parent.split.narrow(&mut worker.node, half);

        let origin = Origin::Child { parent_bound: parent.node.bound };
        let effort_before = worker.solver.effort();
        let outcome = worker.solver.solve(context, &mut worker.node, origin, &mut self.best, monitor)?;
        self.split = match outcome {
            NodeOutcome::Closed => None,
            // The child stays open so that the tree's bound stays true. The search starts again before this split is
            // used.
            NodeOutcome::Stale => Some(parent.split),
            NodeOutcome::Branch(split) => Some(split),
        };
        self.effort = worker.solver.effort() - effort_before;

        // The node is copied, not moved: a copy takes only the memory that it needs, while the worker's buffers have
        // grown to fit its largest node.
        if self.split.is_some() {
            self.node.assign(&worker.node, monitor)?;
        }
        Ok(())
    }
}
