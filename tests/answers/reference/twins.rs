//! The same problem, drawn another way.

use super::instance::{Instance, Vertex};
use gridflow::ArcKind;

impl Instance {
    fn moved(&self, rows: usize, columns: usize, place: impl Fn(Vertex) -> Vertex) -> Self {
        let mut twin = Self { arcs: self.arcs.clone(), ..Self::new(rows, columns) };
        for (from, to) in self.vertices().map(|vertex| (vertex, place(vertex))) {
            twin.supplies[to.0][to.1] = self.supplies[from.0][from.1];
        }
        for arc in &mut twin.arcs {
            arc.tail = place(arc.tail);
            arc.head = place(arc.head);
        }
        twin
    }

    pub fn transposed(&self) -> Self {
        self.moved(self.columns(), self.rows(), |(row, column)| (column, row))
    }

    fn mirrored(&self) -> Self {
        self.moved(self.rows(), self.columns(), |(row, column)| (row, self.columns() - 1 - column))
    }

    fn upside_down(&self) -> Self {
        self.moved(self.rows(), self.columns(), |(row, column)| (self.rows() - 1 - row, column))
    }

    /// Every arc runs the other way, and sources trade places with sinks.
    pub fn reversed(&self) -> Self {
        let mut twin = self.clone();
        twin.supplies.iter_mut().flatten().for_each(|supply| *supply = -*supply);
        twin.arcs.iter_mut().for_each(|arc| std::mem::swap(&mut arc.tail, &mut arc.head));
        twin
    }

    /// Adds idle rows and columns all around, whose forward and down arcs are open and free.
    fn padded(&self) -> Self {
        let mut twin = self.moved(self.rows() + 5, self.columns() + 2, |(row, column)| (row + 2, column + 1));
        let is_old =
            |(row, column): Vertex| (2..self.rows() + 2).contains(&row) && (1..=self.columns()).contains(&column);
        for (tail, head) in twin.places(&[ArcKind::Forward, ArcKind::Down]) {
            if !(is_old(tail) && is_old(head)) {
                twin.open(tail, head);
            }
        }
        twin
    }

    /// Every mix of the five changes, except those in which a diagonal would run upward.
    pub fn twins(&self) -> Vec<Self> {
        let mut twins = vec![self.clone()];
        for change in [Self::transposed, Self::mirrored, Self::upside_down, Self::reversed, Self::padded] {
            twins.extend(twins.iter().map(change).collect::<Vec<_>>());
        }
        twins.retain(|twin| twin.arcs.iter().all(|arc| arc.kind().is_some()));
        twins
    }
}
