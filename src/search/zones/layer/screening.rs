//! Tests a batch of candidates against the zones that were kept before it, on as many threads as that is worth.
//!
//! The batches are the same for any number of threads, and so are the results and the work that they count.

use super::candidates::Brood;
use super::dominance::{Cutter, Envelope, Trial};
use crate::runtime::{Buffer, Monitor, Step, Stop, share_work};
use crate::search::zones::zone::Region;
use crate::tuning::zones::{CANDIDATES_PER_JOB, LEAST_WORK_PER_THREAD};
use std::ops::Range;

/// Other work, which one of the threads does first. It is left undone if there is only one.
pub(super) type SideJob<'a> = &'a mut (dyn FnMut(&Monitor) -> Step + Send);

pub(super) struct Batch<'a, const N: usize> {
    pub brood: &'a Brood<N>,
    /// Those of its candidates in the brood's beam.
    pub ranks: Range<usize>,
    pub envelope: &'a Envelope<N>,
    pub tie: f64,
    pub most_threads: usize,
}

enum Job<'a, const N: usize> {
    Side(SideJob<'a>),
    Screen { first_rank: usize, parts: &'a mut [Option<Region<N>>] },
}

#[derive(Debug, Default)]
struct Worker<const N: usize> {
    cutter: Cutter<N>,
    stop: Option<Stop>,
}

#[derive(Debug, Default)]
pub(super) struct Screening<const N: usize> {
    /// By candidate of the batch: a region around the values that it has kept.
    pub parts: Buffer<Option<Region<N>>>,
    workers: Buffer<Worker<N>>,
    /// That of the last batch.
    work_per_candidate: usize,
}

impl<const N: usize> Screening<N> {
    /// Returns its work.
    pub fn run(&mut self, batch: Batch<N>, side_job: SideJob, monitor: &Monitor) -> Step<usize> {
        let count = batch.ranks.len();
        let threads = (self.work_per_candidate * count / LEAST_WORK_PER_THREAD).clamp(1, batch.most_threads);
        self.workers.grow_to(threads, monitor)?;
        self.parts.reset(count, None, monitor)?;

        let first_ranks = batch.ranks.clone().step_by(CANDIDATES_PER_JOB);
        let screens = first_ranks.zip(self.parts.chunks_mut(CANDIDATES_PER_JOB));
        let screens = screens.map(|(first_rank, parts)| Job::Screen { first_rank, parts });
        let side_job = (threads > 1).then_some(Job::Side(side_job));
        let workers = &mut self.workers[..threads];
        workers.iter_mut().for_each(Worker::begin);
        share_work(workers, side_job.into_iter().chain(screens), monitor, |worker, job, monitor| {
            worker.stop = worker.stop.or_else(|| job.run(&batch, &mut worker.cutter, monitor).err());
        });

        if let Some(stop) = workers.iter().find_map(|worker| worker.stop) {
            return Err(stop);
        }
        let work = workers.iter().map(|worker| worker.cutter.work).sum();
        self.work_per_candidate = work / count;
        Ok(work)
    }
}

impl<const N: usize> Worker<N> {
    fn begin(&mut self) {
        self.cutter.work = 0;
        self.stop = None;
    }
}

impl<const N: usize> Job<'_, N> {
    fn run(self, batch: &Batch<N>, cutter: &mut Cutter<N>, monitor: &Monitor) -> Step {
        match self {
            Self::Side(job) => job(monitor),
            Self::Screen { first_rank, parts } => {
                let trial = Trial { frontier: &batch.brood.frontier, tie: batch.tie, first_rival: 0 };
                for (rank, part) in (first_rank..).zip(parts) {
                    *part = cutter.useful_part(&batch.brood.beam.at_rank(rank).zone, batch.envelope, trial, monitor)?;
                }
                Ok(())
            }
        }
    }
}
