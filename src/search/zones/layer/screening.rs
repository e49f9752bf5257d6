//! *Screening* tests a batch of candidates for dominance by the zones kept before it, on as many threads as pays.
//!
//! The batches are the same for any number of threads, and so are the results and the work that they count.

use super::candidates::LayerCandidates;
use super::dominance::{DominanceChecker, DominanceRule, UndominatedZones};
use crate::runtime::{Buffer, Monitor, Step, Stop, share_work};
use crate::search::zones::zone::DifferenceBounds;
use crate::tuning::zones::{CANDIDATES_PER_JOB, LEAST_WORK_PER_THREAD};
use std::ops::Range;

/// Other work, which one of the threads does before it joins the screening. With only one thread, it is left undone.
pub(super) type SideJob<'a> = &'a mut (dyn FnMut(&Monitor) -> Step + Send);

/// Some candidates of consecutive ranks, and what they are tested against.
pub(super) struct CandidateBatch<'a, const N: usize> {
    pub candidates: &'a LayerCandidates<N>,
    /// The ranks of the batch's candidates in the sorted shortlist.
    pub ranks: Range<usize>,
    pub undominated: &'a UndominatedZones<N>,
    /// The cost by which a candidate has to beat a kept zone, as in [`DominanceRule`].
    pub tie: f64,
    pub most_threads: usize,
}

/// The unit of work that a thread takes.
enum ScreeningJob<'a, const N: usize> {
    Side(SideJob<'a>),
    /// The thread tests the candidates from `first_rank` on, one for each entry of `parts`, and stores the results
    /// there.
    Screen {
        first_rank: usize,
        parts: &'a mut [Option<DifferenceBounds<N>>],
    },
}

/// The workspace of one thread.
#[derive(Debug, Default)]
struct ScreeningWorker<const N: usize> {
    checker: DominanceChecker<N>,
    /// The limit that has stopped this thread, if any. The thread then skips its further jobs.
    stop: Option<Stop>,
}

/// The threads' workspaces, and the results for the last batch.
#[derive(Debug, Default)]
pub(super) struct Screening<const N: usize> {
    /// For each candidate of the last batch, bounds around its undominated states, or `None` if it has none.
    pub parts: Buffer<Option<DifferenceBounds<N>>>,
    workers: Buffer<ScreeningWorker<N>>,
    /// The mean work for a candidate of the last batch, from which the next batch's number of threads is chosen.
    work_per_candidate: usize,
}

impl<const N: usize> Screening<N> {
    /// Screens a batch into `parts`, and returns the work that this took, without that of the side job.
    pub fn run(&mut self, batch: CandidateBatch<N>, side_job: SideJob, monitor: &Monitor) -> Step<usize> {
        let count = batch.ranks.len();
        let threads = (self.work_per_candidate * count / LEAST_WORK_PER_THREAD).clamp(1, batch.most_threads);
        self.workers.grow_to(threads, monitor)?;
        self.parts.reset(count, None, monitor)?;

        let first_ranks = batch.ranks.clone().step_by(CANDIDATES_PER_JOB);
        let screens = first_ranks.zip(self.parts.chunks_mut(CANDIDATES_PER_JOB));
        let screens = screens.map(|(first_rank, parts)| ScreeningJob::Screen { first_rank, parts });
        let side_job = (threads > 1).then_some(ScreeningJob::Side(side_job));
        let workers = &mut self.workers[..threads];
        workers.iter_mut().for_each(ScreeningWorker::begin);
        share_work(workers, side_job.into_iter().chain(screens), monitor, |worker, job, monitor| {
            if worker.stop.is_none() {
                worker.stop = job.run(&batch, &mut worker.checker, monitor).err();
            }
        });

        if let Some(stop) = workers.iter().find_map(|worker| worker.stop) {
            return Err(stop);
        }
        let work = workers.iter().map(|worker| worker.checker.work).sum();
        self.work_per_candidate = work / count;
        Ok(work)
    }
}

impl<const N: usize> ScreeningWorker<N> {
    fn begin(&mut self) {
        self.checker.work = 0;
        self.stop = None;
    }
}

impl<const N: usize> ScreeningJob<'_, N> {
    fn run(self, batch: &CandidateBatch<N>, checker: &mut DominanceChecker<N>, monitor: &Monitor) -> Step {
        match self {
            Self::Side(job) => job(monitor),
            Self::Screen { first_rank, parts } => {
                let rule = DominanceRule { frontier: &batch.candidates.frontier, tie: batch.tie, first_to_compare: 0 };
                for (rank, part) in (first_rank..).zip(parts) {
                    let zone = &batch.candidates.shortlist.at_rank(rank).zone;
                    *part = checker.undominated_part(zone, batch.undominated, rule, monitor)?;
                }
                Ok(())
            }
        }
    }
}
