//! The values that a face can take at an extreme point.
//!
//! There, the restricted terms connect every face to the outer one, so its value is a sum of restricted
//! values along a path. Only paths through values that are still alive count.

use crate::faces::Problem;
use crate::math::{Interval, Lattice};
use crate::runtime::{Buffer, Jagged, Step, Watch};
use std::mem::swap;

/// Up to this many faces, labels move one edge a round. That keeps paths as short as they need be.
const FEW_FACES: usize = 48;

#[derive(Debug, Default)]
struct List {
    known: Buffer<i64>,
    /// The labels that were new in the last two rounds, by the round's parity.
    fresh: [Buffer<i64>; 2],
}

#[derive(Debug, Default)]
pub(crate) struct Labeller {
    lists: Buffer<List>,
    offers: Buffer<i64>,
    spare: Buffer<i64>,
}

impl Labeller {
    /// Sets `out` to the labels within `alive`, or returns false if there are more than about `budget`.
    pub fn find(
        &mut self,
        problem: &Problem,
        ranges: &[Interval],
        alive: &Jagged<Interval>,
        budget: usize,
        out: &mut Jagged<Interval>,
        watch: &Watch,
    ) -> Step<bool> {
        let is_directed = !problem.moves.is_empty();
        let count = if is_directed { problem.members.len() } else { problem.faces() };
        self.lists.grow_to(count, watch)?;
        for list in &mut self.lists[..count] {
            [&mut list.known].into_iter().chain(&mut list.fresh).for_each(Buffer::clear);
        }
        let fits = match is_directed {
            true => self.follow_moves(problem, alive, budget.saturating_mul(count.div_ceil(problem.faces())), watch)?,
            false => self.follow_all_paths(problem, ranges, alive, budget, watch)?,
        };
        out.clear();
        for face in (0..problem.faces()).filter(|_| fits) {
            let list = &self.lists[if is_directed { problem.representative(face) } else { face }];
            out.items.extend(list.known.iter().map(|&label| Interval::point(label)), watch)?;
            out.close(watch)?;
        }
        Ok(fits)
    }

    /// The lists are by the network's faces, but hold the values of the faces that those became.
    fn follow_moves(
        &mut self,
        problem: &Problem,
        alive: &Jagged<Interval>,
        budget: usize,
        watch: &Watch,
    ) -> Step<bool> {
        for (list, _) in self.lists.iter_mut().zip(&*problem.members).filter(|(_, member)| member.face == 0) {
            list.known.push(0, watch)?;
        }
        let mut total = 0;
        for step in problem.moves.iter() {
            let (from, to) = (problem.members[step.source as usize], problem.members[step.target as usize]);
            let alive = &alive[to.face as usize];
            self.offers.clear();
            let source = &self.lists[step.source as usize].known;
            merge(&mut self.offers, source, from.offset + step.shift - to.offset, span(alive), &mut self.spare, watch)?;
            total += self.accept(step.target as usize, 0, alive, Lattice::ALL, watch)?;
            if total > budget {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn follow_all_paths(
        &mut self,
        problem: &Problem,
        ranges: &[Interval],
        alive: &Jagged<Interval>,
        budget: usize,
        watch: &Watch,
    ) -> Step<bool> {
        let (faces, mut total) = (problem.faces(), 0);
        // A path has fewer edges than there are faces.
        for round in 0..faces {
            let before = total;
            for face in (0..faces).map(|step| if round % 2 == 0 { step } else { faces - 1 - step }) {
                let (own, alive) = (problem.own_term(face), &alive[face]);
                let lattice = problem.terms[own].lattice;
                self.offers.clear();
                self.lists[face].fresh[round % 2].clear();
                if round == 0 && (face == 0 || lattice != Lattice::ALL) {
                    // Multiples pin no face to a bound, so every value of a lattice is a label.
                    for &bucket in alive {
                        if total + self.offers.len() + lattice.values(bucket).len() > budget {
                            return Ok(false);
                        }
                        self.offers.extend(lattice.values(bucket), watch)?;
                    }
                } else if round == 0 {
                    self.offers.assign(&problem.restricted[own], watch)?;
                }
                for neighbour in problem.neighbours[face].iter().filter(|_| lattice == Lattice::ALL) {
                    let (term, is_earlier) = (neighbour.term as usize, (neighbour.face as usize) < face);
                    // A neighbour that had its turn in this round passes on its news at once, if paths may be long.
                    let had_turn = is_earlier == (round % 2 == 0) && faces > FEW_FACES;
                    let fresh = &self.lists[neighbour.face as usize].fresh;
                    let multiples = problem.terms[term].lattice;
                    let multiples =
                        multiples.values(if multiples == Lattice::ALL { Interval::EMPTY } else { ranges[term] });
                    if multiples.len() > budget {
                        return Ok(false);
                    }
                    let restricted =
                        problem.restricted[term].iter().copied().filter(|&value| ranges[term].contains(value));
                    let sources = [&fresh[1 - round % 2][..], if had_turn { &fresh[round % 2][..] } else { &[] }];
                    if sources.iter().all(|source| source.is_empty()) {
                        continue;
                    }
                    for value in restricted.chain(multiples) {
                        for source in sources {
                            merge(
                                &mut self.offers,
                                source,
                                if is_earlier { value } else { -value },
                                span(alive),
                                &mut self.spare,
                                watch,
                            )?;
                        }
                        if self.offers.len() > budget.saturating_mul(4) {
                            return Ok(false);
                        }
                    }
                }
                total += self.accept(face, round % 2, alive, lattice, watch)?;
                if total > budget {
                    return Ok(false);
                }
            }
            if total == before {
                break;
            }
        }
        Ok(true)
    }

    /// Adds the offers that are alive and new to a list, and returns their number.
    fn accept(
        &mut self,
        list: usize,
        parity: usize,
        mut alive: &[Interval],
        lattice: Lattice,
        watch: &Watch,
    ) -> Step<usize> {
        let List { known, fresh } = &mut self.lists[list];
        let (fresh, mut old) = (&mut fresh[parity], &known[..]);
        fresh.clear();
        fresh.reserve(self.offers.len(), watch)?;
        for &offer in self.offers.iter() {
            alive = &alive[alive.iter().take_while(|bucket| bucket.hi < offer).count()..];
            old = &old[old.iter().take_while(|&&label| label < offer).count()..];
            if alive.first().is_some_and(|bucket| bucket.lo <= offer)
                && old.first() != Some(&offer)
                && lattice.contains(offer)
            {
                fresh.put(offer);
            }
        }
        watch.spend(10 + 4 * self.offers.len())?;
        merge(known, fresh, 0, Interval::new(i64::MIN / 2, i64::MAX / 2), &mut self.spare, watch)?;
        Ok(fresh.len())
    }
}

/// From the first label's lowest value to the last one's highest.
pub(crate) fn span(labels: &[Interval]) -> Interval {
    labels.first().zip(labels.last()).map_or(Interval::EMPTY, |(first, last)| Interval::new(first.lo, last.hi))
}

/// Adds each value of `source`, plus `shift`, that lands in `window` to the sorted set `into`.
fn merge(
    into: &mut Buffer<i64>,
    source: &[i64],
    shift: i64,
    window: Interval,
    spare: &mut Buffer<i64>,
    watch: &Watch,
) -> Step {
    let source = &source[source.partition_point(|&value| value + shift < window.lo)..];
    let source = &source[..source.partition_point(|&value| value + shift <= window.hi)];
    if source.first().is_none_or(|first| into.last().is_none_or(|&last| last < first + shift)) {
        return into.extend(source.iter().map(|value| value + shift), watch);
    }
    spare.reset(into.len() + source.len(), 0, watch)?;
    let (mut i, mut j, mut count) = (0, 0, 0);
    while let (Some(&a), Some(b), Some(place)) = (into.get(i), source.get(j), spare.get_mut(count)) {
        *place = a.min(b + shift);
        (i, j, count) = (i + usize::from(a <= b + shift), j + usize::from(b + shift <= a), count + 1);
    }
    spare.truncate(count);
    spare.append(&into[i..], watch)?;
    spare.extend(source[j..].iter().map(|value| value + shift), watch)?;
    swap(into, spare);
    watch.spend(3 * count)
}

#[cfg(test)]
mod tests;
