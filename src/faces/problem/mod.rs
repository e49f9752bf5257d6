//! What the search solves: one whole number for each face, at the least sum of terms.
//!
//! Faces whose difference is fixed, as across a closed arc, are merged first. A face that is fixed
//! outright merges with the outer one. Edges between the same two faces then add up to one term.

mod lattices;
mod moves;

use super::network::Edge;
use super::{NONE, Network, OUTER, Prices, Windows};
use crate::math::{Interval, Lattice, Piece, Sum, curve};
use crate::model::Layout;
use crate::runtime::{Buffer, Jagged, Step, Watch};
use moves::Move;
use std::mem::swap;

/// What rounding may add to a sum of terms, as a share of their sizes: so much, and a last bit for each.
const ROUNDING: f64 = 1e-13;
/// The last bits of a long sum do not all go the same way, so they count for at most this share.
const LONG_SUM_ROUNDING: f64 = 1e-12;
const SUM_BLOCK: usize = 4096;

/// A cost on `X[to] - X[from]`, where `from < to`. A face's own term runs from the outer face; the others are edges.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Term {
    pub from: u32,
    pub to: u32,
    /// The values that order multiples leave. An edge has none of its own where its faces' imply it.
    pub lattice: Lattice,
}

impl Term {
    #[inline]
    pub fn value(&self, faces: &[i64]) -> i64 {
        faces[self.to as usize] - faces[self.from as usize]
    }
}

/// An edge, as one of its faces sees it.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Neighbour {
    pub term: u32,
    pub face: u32,
    /// This edge's place among the neighbour's sides.
    pub twin: u32,
    /// Whether the neighbour is in the same chain.
    pub is_along: bool,
}

/// What a face of the network was merged into.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Member {
    /// The face of the problem.
    pub face: u32,
    /// By how much the network's face exceeds it.
    pub offset: i64,
}

#[derive(Debug, Default)]
pub(crate) struct Problem {
    /// For each face in turn: its own term, then its edges to earlier faces.
    pub terms: Buffer<Term>,
    /// By term. The least value of each is 0.
    pub costs: Jagged<Piece>,
    /// By term: the values at which some arc is at a bound or a break.
    pub restricted: Jagged<i64>,
    /// By term: the values that are possible. For a face's own term, that is its window.
    pub ranges: Buffer<Interval>,
    /// The cost that every flow has on top of the terms.
    pub constant: f64,
    /// How far rounding may have moved the cost of a flow, where negative costs cancel against others.
    pub rounding: f64,
    /// By face: those to earlier faces first.
    pub neighbours: Jagged<Neighbour>,
    /// Lists of faces, from the top row down, in which only consecutive ones share an edge.
    pub chains: Jagged<u32>,
    /// For each face of the network: the face that it became, and by how much it exceeds that one.
    pub members: Buffer<Member>,
    /// How labels pass between the network's faces, or nothing where they may take any path.
    pub moves: Buffer<Move>,
    /// Each face's own term, and then the number of terms.
    own_terms: Buffer<u32>,
    /// The first member of each face.
    representatives: Buffer<u32>,
    edges_by_face: Jagged<u32>,
    /// Where each term's edges start among the items of `edges_by_face`, and then their number.
    first_edges: Buffer<u32>,
    /// What the terms lose to start from 0.
    least_values: Sum,
    spare: [Buffer<Piece>; 3],
    spare_values: Buffer<i64>,
}

impl Problem {
    /// The number of faces, the outer one included.
    pub fn faces(&self) -> usize {
        self.representatives.len()
    }

    #[inline]
    pub fn own_term(&self, face: usize) -> usize {
        self.own_terms[face] as usize
    }

    /// The number of a face's sides that lead to earlier faces.
    #[inline]
    pub fn earlier_count(&self, face: usize) -> usize {
        self.own_term(face + 1) - self.own_term(face) - 1
    }

    #[inline]
    pub fn earlier_neighbours(&self, face: usize) -> &[Neighbour] {
        &self.neighbours[face][..self.earlier_count(face)]
    }

    /// The network's first face among those that were merged into this one.
    pub fn representative(&self, face: usize) -> usize {
        self.representatives[face] as usize
    }

    /// Whether no edge joins two chains, so that each can be solved alone.
    pub fn is_chains_alone(&self) -> bool {
        self.terms.len() - self.faces() == self.chains.items.len() - self.chains.len()
    }

    /// What a term costs at these values of the faces. It is infinite where they are not allowed.
    #[inline]
    pub fn term_cost(&self, term: usize, faces: &[i64]) -> f64 {
        let value = self.terms[term].value(faces);
        if self.terms[term].lattice.contains(value) { curve::value(&self.costs[term], value) } else { f64::INFINITY }
    }

    /// The sum of the terms.
    pub fn cost(&self, faces: &[i64]) -> f64 {
        // Summing in blocks keeps the rounding of a long horizon small.
        let block = |first: usize| first..self.terms.len().min(first + SUM_BLOCK);
        let of_block = |first: usize| block(first).map(|term| self.term_cost(term, faces)).sum::<f64>();
        (0..self.terms.len()).step_by(SUM_BLOCK).map(of_block).sum()
    }

    /// What rounding may add to a sum of the terms, as a share of it.
    pub fn rounding_share(&self) -> f64 {
        ROUNDING + (f64::EPSILON * self.terms.len() as f64).min(LONG_SUM_ROUNDING)
    }

    /// A bound on the cost of a flow, from one on the sum of its terms.
    pub fn bound_from(&self, terms: f64) -> f64 {
        let bound = self.constant + terms;
        bound - self.rounding - self.rounding_share() * bound.abs().min(f64::MAX)
    }

    /// A term's edges, each with its net flow at this value of the term.
    pub fn net_flows<'a>(
        &'a self,
        network: &'a Network,
        term: usize,
        value: i64,
    ) -> impl Iterator<Item = (&'a Edge, i64)> {
        let edges = &self.edges_by_face.items[self.first_edges[term] as usize..self.first_edges[term + 1] as usize];
        edges.iter().map(move |&edge| {
            let edge = &network.edges[edge as usize];
            let [from, to] = [edge.from, edge.to].map(|face| self.members[face as usize]);
            (edge, to.offset - from.offset + edge.offset + if from.face > to.face { -value } else { value })
        })
    }

    /// From values of the network's faces to those of the problem's.
    pub fn gather(&self, members: &[i64], faces: &mut Buffer<i64>, watch: &Watch) -> Step {
        faces.clear();
        faces.extend(self.representatives.iter().map(|&representative| members[representative as usize]), watch)
    }

    /// The reverse of `gather`.
    pub fn scatter(&self, faces: &[i64], members: &mut Buffer<i64>, watch: &Watch) -> Step {
        members.clear();
        members.extend(self.members.iter().map(|member| faces[member.face as usize] + member.offset), watch)
    }

    /// Sets up the faces, which stay the same while the curves are refined.
    pub fn arrange(&mut self, network: &Network, windows: &Windows, layout: &Layout, watch: &Watch) -> Step {
        self.merge_faces(network, windows, watch)?;
        let (members, edges) = (&self.members, &network.edges);
        let faces =
            |edge: u32| [edges[edge as usize].from, edges[edge as usize].to].map(|face| members[face as usize].face);
        let ordered = |edge: u32| match faces(edge) {
            [a, b] if a == b => (OUTER, OUTER),
            [a, b] => (a.min(b), a.max(b)),
        };
        let by_later_face = (0..edges.len() as u32).map(|edge| (ordered(edge).1 as usize, edge));
        self.edges_by_face.group(self.representatives.len(), by_later_face, watch)?;
        for face in 1..self.representatives.len() {
            self.edges_by_face[face].sort_unstable_by_key(|&edge| (ordered(edge).0, edge));
            watch.spend(30)?;
        }
        moves::list_moves(network, layout, &mut self.moves, watch)
    }

    fn merge_faces(&mut self, network: &Network, windows: &Windows, watch: &Watch) -> Step {
        // Until the last loop, a member names an earlier member of its set rather than a face.
        let members = &mut self.members;
        members.clear();
        members.extend(
            (0..network.faces() as u32).map(|face| match windows.of(face) {
                window if window.is_point() => Member { face: OUTER, offset: window.lo },
                _ => Member { face, offset: 0 },
            }),
            watch,
        )?;
        for edge in network.edges.iter().filter(|edge| edge.range.is_point()) {
            let [a, b] = [edge.from, edge.to].map(|mut face| {
                while members[face as usize].face != face {
                    members[face as usize].face = members[members[face as usize].face as usize].face;
                    face = members[face as usize].face;
                }
                face
            });
            members[a.max(b) as usize].face = a.min(b);
            watch.spend(10)?;
        }
        self.representatives.clear();
        for member in 0..members.len() {
            let earlier = members[member].face as usize;
            if earlier == member {
                self.representatives.push(member as u32, watch)?;
            }
            let face = if earlier == member { self.representatives.len() as u32 - 1 } else { members[earlier].face };
            // The lowest values are a flow, so they show each fixed difference.
            let offset = windows.lowest[member] - windows.lowest[self.representatives[face as usize] as usize];
            members[member] = Member { face, offset };
            watch.spend(4)?;
        }
        Ok(())
    }

    /// Builds the terms from the network's curves. Returns false if order rules leave some term no value.
    pub fn price(&mut self, network: &Network, windows: &Windows, prices: &Prices, watch: &Watch) -> Step<bool> {
        self.terms.clear();
        self.costs.clear();
        self.restricted.clear();
        self.ranges.clear();
        self.own_terms.clear();
        self.first_edges.clear();
        self.least_values = Sum::default();
        self.terms.reserve(3 * self.faces(), watch)?;
        self.ranges.reserve(3 * self.faces(), watch)?;
        self.costs.items.reserve(network.curves.items.len() + self.faces(), watch)?;
        for face in 0..self.faces() {
            self.own_terms.push(self.terms.len() as u32, watch)?;
            let window = |face: u32| windows.of(self.representatives[face as usize]);
            let (to, to_window, mut edges) = (face as u32, window(face as u32), self.edges_by_face.span(face));
            let mut from = Some(OUTER);
            while let Some(earlier) = from {
                let range = to_window.minus(windows.of(self.representatives[earlier as usize]));
                let other_face = |k: usize| {
                    let edge = &network.edges[self.edges_by_face.items[k] as usize];
                    self.members[edge.from as usize].face.min(self.members[edge.to as usize].face)
                };
                let end = edges.clone().find(|&k| to != OUTER && other_face(k) != earlier).unwrap_or(edges.end);
                from = (end < edges.end).then(|| other_face(end));
                self.first_edges.push(edges.start as u32, watch)?;
                let term = Term { from: earlier, to, lattice: Lattice::ALL };
                if !self.add_term(term, range, edges.start..end, network, prices, watch)? {
                    return Ok(false);
                }
                edges.start = end;
            }
        }
        self.own_terms.push(self.terms.len() as u32, watch)?;
        self.first_edges.push(self.edges_by_face.items.len() as u32, watch)?;
        self.constant = self.least_values.value();
        self.rounding = self.rounding_share() * network.revenue(prices);
        self.list_neighbours(watch)?;
        self.list_chains(network, watch)?;
        self.spread_lattices(watch)
    }

    fn add_term(
        &mut self,
        mut term: Term,
        range: Interval,
        edges: std::ops::Range<usize>,
        network: &Network,
        prices: &Prices,
        watch: &Watch,
    ) -> Step<bool> {
        let ([total, cost, spare], restricted) = (&mut self.spare, &mut self.spare_values);
        total.assign(&[Piece::line(range, 0.0, |_| 0.0)], watch)?;
        restricted.clear();
        for &edge in &self.edges_by_face.items[edges] {
            let edge = &network.edges[edge as usize];
            let (Member { face: from, offset: from_excess }, Member { face: to, offset: to_excess }) =
                (self.members[edge.from as usize], self.members[edge.to as usize]);
            // The net flow is `zero` plus or minus the term's value.
            let (zero, is_against) = (to_excess - from_excess + edge.offset, from > to);
            network.edge_cost(edge, prices, cost, spare, watch)?;
            cost.iter_mut().for_each(|piece| *piece = piece.moved(-zero, 0.0));
            if is_against {
                curve::mirror(cost);
            }
            curve::sum(total, cost, spare, watch)?;
            swap(total, spare);
            let value = |net: i64| if is_against { zero - net } else { net - zero };
            for net in network.restricted(edge, prices).filter(|_| from != to) {
                restricted.push(value(net), watch)?;
                watch.spend(8)?;
            }
            for arc in edge.arcs.into_iter().filter(|&arc| arc != NONE) {
                let multiple = prices.grid.arc_rules(network.arcs[arc as usize].id).multiple;
                let Some(lattice) = term.lattice.meet(Lattice::through(value(0), multiple.min(2 * network.ceiling)))
                else {
                    return Ok(false);
                };
                term.lattice = lattice;
            }
            watch.spend(30)?;
        }
        let (least, hull) = (curve::least(total.iter().copied()), term.lattice.narrow(curve::hull(total)));
        self.least_values.add(least);
        self.costs.items.extend(total.iter().map(|piece| piece.moved(0, -least)), watch)?;
        self.costs.close(watch)?;
        restricted.retain(|&value| hull.contains(value));
        restricted.sort_and_dedup();
        self.restricted.push(restricted, watch)?;
        self.ranges.push(hull, watch)?;
        self.terms.push(term, watch)?;
        Ok(!hull.is_empty())
    }

    fn list_neighbours(&mut self, watch: &Watch) -> Step {
        let edges = self.terms.iter().enumerate().filter(|(_, term)| term.from != OUTER);
        let neighbour = |term: usize, face: u32| Neighbour { term: term as u32, face, ..Neighbour::default() };
        let sides = edges.flat_map(|(k, term)| {
            [(term.to as usize, neighbour(k, term.from)), (term.from as usize, neighbour(k, term.to))]
        });
        self.neighbours.group(self.representatives.len(), sides, watch)?;
        for face in 0..self.faces() {
            for place in self.earlier_count(face)..self.neighbours[face].len() {
                let Neighbour { term, face: neighbour, .. } = self.neighbours[face][place];
                let twin = term as usize - self.own_term(neighbour as usize) - 1;
                self.neighbours[face][place].twin = twin as u32;
                self.neighbours[neighbour as usize][twin].twin = place as u32;
            }
            watch.spend(10)?;
        }
        Ok(())
    }

    fn list_chains(&mut self, network: &Network, watch: &Watch) -> Step {
        let (mut chain_of, mut chains) = (Buffer::default(), Buffer::<(u32, u32, u32)>::default());
        chain_of.reset(self.faces(), NONE, watch)?;
        let is_paths = (1..self.faces())
            .all(|face| self.earlier_count(face) <= 1 && self.neighbours[face].len() - self.earlier_count(face) <= 1);
        for face in 1..self.faces() {
            let row = if is_paths { 0 } else { network.face_rows[self.representative(face)] };
            let earlier = self.earlier_neighbours(face);
            let joins = |neighbour: &&Neighbour| {
                let chain = chain_of[neighbour.face as usize];
                let (chain_row, _, last) = chains[chain as usize];
                let touches = earlier.iter().filter(|other| chain_of[other.face as usize] == chain);
                chain_row == row && last == neighbour.face && touches.count() == 1
            };
            chain_of[face] =
                earlier.iter().find(joins).map_or(chains.len() as u32, |neighbour| chain_of[neighbour.face as usize]);
            if chain_of[face] as usize == chains.len() {
                chains.push((row, chain_of[face], 0), watch)?;
            }
            chains[chain_of[face] as usize].2 = face as u32;
            watch.spend(20)?;
        }
        for face in 1..self.faces() {
            self.neighbours[face]
                .iter_mut()
                .for_each(|neighbour| neighbour.is_along = chain_of[neighbour.face as usize] == chain_of[face]);
        }
        // Number the chains by row. The third field now takes each chain's new number.
        chains.sort_unstable();
        for rank in 0..chains.len() {
            let chain = chains[rank].1 as usize;
            chains[chain].2 = rank as u32;
        }
        let pairs =
            (1..self.representatives.len()).map(|face| (chains[chain_of[face] as usize].2 as usize, face as u32));
        self.chains.group(chains.len(), pairs, watch)
    }
}
