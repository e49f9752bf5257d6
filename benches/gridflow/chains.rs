//! Random supply chains, and their grids in any orientation.

use crate::Dice;
use gridflow::{ArcId, ArcKind, Grid, UNLIMITED};

#[derive(Clone, Copy, PartialEq)]
pub enum Capacity {
    None,
    /// One for the first stage.
    First,
    /// Two for the first stage, in turn.
    Alternating,
    /// One for each stage.
    Each,
    /// One for each order.
    Varying,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Feature {
    Storage,
    Backlog,
    InnerDemands,
    Deliveries,
    Tiers,
}

#[derive(Clone, Copy)]
pub struct Shape {
    pub stages: usize,
    pub periods: usize,
    pub capacity: Capacity,
    pub features: &'static [Feature],
}

pub const fn shape(stages: usize, periods: usize, capacity: Capacity, features: &'static [Feature]) -> Shape {
    Shape { stages, periods, capacity, features }
}

#[derive(Clone, Copy)]
pub struct Route {
    pub arc: ArcId,
    capacity: i64,
    pub setup: f64,
    pub unit: f64,
}

pub struct Chain {
    shape: Shape,
    scale: i64,
    supplies: Vec<i64>,
    pub routes: Vec<Route>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Pose {
    Upright,
    Tall,
    Mirrored,
    UpsideDown,
    /// With two empty rows above, and two below.
    Padded,
}

impl Chain {
    /// Quantities are near `100 * scale`, with no common divisor. Prices shrink alike, so the plan stays much the same.
    pub fn new(shape: Shape, seed: u64, scale: i64) -> Self {
        let (Shape { stages, periods, .. }, mut dice, mut noise) = (shape, Dice(seed), Dice(!seed));
        let has = |feature| shape.features.contains(&feature);
        let mut scaled = |quantity: i64| quantity * scale - if quantity > 0 { noise.between(0, scale - 1) } else { 0 };
        let (mut supplies, mut routes) = (vec![0; (stages + 1) * periods], Vec::new());
        for period in 0..periods {
            let arrival =
                if has(Feature::Deliveries) { period.saturating_sub(dice.between(0, 12) as usize) } else { 0 };
            for row in (1..=stages).filter(|&row| row == stages || has(Feature::InnerDemands)) {
                let demand = dice.between(1, if row == stages { 200 } else { 80 }) * dice.between(0, 9).min(1);
                supplies[row * periods + period] = -scaled(demand);
                supplies[arrival] -= supplies[row * periods + period];
            }
        }
        let mut add = |kind, row, column, capacity, setup, unit: f64| {
            routes.push(Route { arc: ArcId::new(kind, row, column), capacity, setup, unit: unit / scale as f64 });
        };
        let usual = if has(Feature::InnerDemands) { 220 + 80 * stages as i64 } else { 300 };
        for row in 0..=stages {
            let (limits, setup) = ([0; 2].map(|_| scaled(usual + dice.between(0, 150))), dice.between(300, 900) as f64);
            for period in 0..periods {
                let capacity = match shape.capacity {
                    Capacity::First if row == 0 => limits[0],
                    Capacity::Alternating if row == 0 => limits[period % 2],
                    Capacity::Each => limits[0],
                    Capacity::Varying => scaled(usual + dice.between(-60, 150)),
                    _ => UNLIMITED,
                };
                if row < stages {
                    add(
                        ArcKind::Down,
                        row,
                        period,
                        capacity,
                        (setup * dice.cents(80, 120)).round(),
                        dice.cents(80, 120) * 10.0,
                    );
                }
                let holding = if row > 0 {
                    0.3 * row as f64 + dice.cents(0, 30)
                } else {
                    0.1 * f64::from(has(Feature::Deliveries))
                };
                let room = if row > 0 && has(Feature::Storage) { scaled(dice.between(200, 600)) } else { UNLIMITED };
                if period + 1 < periods {
                    add(ArcKind::Forward, row, period, room, 0.0, holding);
                }
                if period + 1 < periods && row == stages && has(Feature::Backlog) {
                    add(ArcKind::Backward, row, period, UNLIMITED, 0.0, 3.0 * holding);
                }
            }
        }
        Self { shape, scale, supplies, routes }
    }

    /// Without `costs`, the arcs are left to the oracle.
    pub fn grid(&self, pose: Pose, costs: bool) -> Grid {
        let (rows, columns) = (self.shape.stages + 1, self.shape.periods);
        let place = |(row, column): (usize, usize)| match pose {
            Pose::Upright => (row, column),
            Pose::Tall => (column, row),
            Pose::Mirrored => (row, columns - 1 - column),
            Pose::UpsideDown => (rows - 1 - row, column),
            Pose::Padded => (row + 2, column),
        };
        let (high, wide) =
            if pose == Pose::Tall { (columns, rows) } else { (rows + 4 * usize::from(pose == Pose::Padded), columns) };
        let (mut grid, mut supplies) = (Grid::new(high, wide).unwrap(), vec![0; high * wide]);
        for (vertex, &supply) in self.supplies.iter().enumerate() {
            let (row, column) = place((vertex / columns, vertex % columns));
            supplies[row * wide + column] = supply;
        }
        grid.set_supplies(&supplies).unwrap();
        for (kind, lines, arcs) in [(ArcKind::Forward, high, wide - 1), (ArcKind::Down, high - 1, wide)] {
            if matches!((pose, kind), (Pose::Mirrored, ArcKind::Forward) | (Pose::UpsideDown, ArcKind::Down)) {
                let closed = vec![0; lines * arcs];
                grid.set_row_bounds(kind, 0..lines, &closed, &closed).unwrap();
            }
        }
        for route in &self.routes {
            let ends = route.arc.ends().map(place);
            let (row, column) = (ends[0].0.min(ends[1].0), ends[0].1.min(ends[1].1));
            let arc = ArcKind::ALL
                .map(|kind| ArcId::new(kind, row, column))
                .into_iter()
                .find(|arc| arc.ends() == ends)
                .unwrap();
            grid.set_bounds(arc, 0, route.capacity).unwrap();
            if costs && route.setup > 0.0 && self.shape.features.contains(&Feature::Tiers) {
                let (starts, prices) =
                    ([0, 150, 280].map(|start| start * self.scale), [1.0, 0.9, 0.75].map(|share| share * route.unit));
                grid.set_tiered_cost(arc, route.setup, &starts, &prices).unwrap();
            } else if costs {
                grid.set_linear_cost(arc, route.setup, route.unit).unwrap();
            }
        }
        grid
    }
}
