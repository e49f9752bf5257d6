//! Approximates several numbers at once by fractions with one denominator.
//!
//! A denominator `q` with numerators `p` is a point of a lattice, whose coordinates are `q` times a weight and the
//! error `q - p / number` of each number. Short vectors of that lattice are good approximations, and the reduction of
//! Lenstra, Lenstra and Lovász finds some. A lower weight admits larger denominators. No answer depends on how good the
//! result is, because the caller measures the errors that are left.

use super::decimal::to_whole;
use super::tolerance::NOISE;
use crate::tuning::plan::{APPROXIMATED_PACKS, APPROXIMATION_WEIGHT_RATIO, LOVASZ_FACTOR, MOST_REDUCTION_STEPS};

/// The most dimensions of the lattice: one for the denominator, and one for each number.
const MOST_DIMENSIONS: usize = APPROXIMATED_PACKS + 1;

/// A lattice point has the denominator first, and then each numerator. All are whole numbers.
type LatticeVector = [f64; MOST_DIMENSIONS];

/// Finds a denominator of at most `most` for which these numbers, each 1 or more, are nearly fractions. The errors are
/// weighed as shares of the numbers. Where there are many different numbers, only the first few count.
pub(crate) fn common_denominator(numbers: impl Iterator<Item = f64>, most: f64) -> f64 {
    let mut lattice = ApproximationLattice::of(numbers);
    let mut best = most;
    // The last weight asks for less error than a double can hold.
    while lattice.weight > f64::EPSILON * f64::EPSILON && lattice.largest_error(best) > f64::EPSILON {
        lattice.reduce();
        let denominators = lattice.basis[..lattice.dimensions].iter().map(|point| point[0].abs());
        if denominators.clone().all(|denominator| denominator > most) {
            break;
        }
        for denominator in denominators.filter(|denominator| (1.0..=most).contains(denominator)) {
            if lattice.largest_error(denominator) < lattice.largest_error(best) {
                best = denominator;
            }
        }
        lattice.weight /= APPROXIMATION_WEIGHT_RATIO;
    }
    best
}

/// The lattice whose short vectors are good approximations of some numbers.
struct ApproximationLattice {
    /// The numbers, after a 1 that stands for the denominator.
    numbers: LatticeVector,
    dimensions: usize,
    basis: [LatticeVector; MOST_DIMENSIONS],
    /// The factor on a point's denominator in its coordinates. A lower weight favours small errors over a small
    /// denominator.
    weight: f64,
}

impl ApproximationLattice {
    fn of(numbers: impl Iterator<Item = f64>) -> Self {
        let mut lattice = Self { numbers: [1.0; _], dimensions: 1, basis: [[0.0; _]; _], weight: 1.0 };
        for number in numbers {
            // A whole multiple of a number that is there already has the same share of error.
            let is_multiple = |earlier: &f64| (to_whole(number / earlier) * earlier - number).abs() <= NOISE * number;
            if lattice.dimensions < MOST_DIMENSIONS && !lattice.numbers[..lattice.dimensions].iter().any(is_multiple) {
                lattice.numbers[lattice.dimensions] = number;
                lattice.dimensions += 1;
            }
        }

        for index in 0..lattice.dimensions {
            lattice.basis[0][index] = to_whole(lattice.numbers[index]);
            lattice.basis[index][index] = 1.0;
        }
        lattice
    }

    /// The largest share by which a number differs from its nearest fraction with this denominator.
    fn largest_error(&self, denominator: f64) -> f64 {
        let error = |&number: &f64| {
            let numerator = to_whole(denominator * number);
            denominator.mul_add(number, -numerator).abs() / (denominator * number)
        };
        self.numbers[..self.dimensions].iter().map(error).fold(0.0, f64::max)
    }

    /// A point's coordinates: its weighted denominator, and then the error of each numerator as a share of its number.
    fn coordinates(&self, point: &LatticeVector) -> LatticeVector {
        std::array::from_fn(|index| match index {
            0 => self.weight * point[0],
            _ if index < self.dimensions => point[0].mul_add(self.numbers[index], -point[index]) / self.numbers[index],
            _ => 0.0,
        })
    }

    /// Makes the basis short and nearly orthogonal at the present weight.
    fn reduce(&mut self) {
        // The basis vectors before `current` are reduced. `orthogonal` holds the part of each that is orthogonal to the
        // vectors before it.
        let mut orthogonal = [[0.0; MOST_DIMENSIONS]; MOST_DIMENSIONS];
        let mut current = 0;
        for _ in 0..MOST_REDUCTION_STEPS {
            if current == self.dimensions {
                return;
            }
            self.shorten(current, &orthogonal);

            let whole = self.coordinates(&self.basis[current]);
            let rest = orthogonal[..current].iter().fold(whole, |rest, other| minus(rest, share(&rest, other), other));
            let is_much_shorter = orthogonal[..current].last().is_some_and(|before| {
                let along = share(&whole, before);
                dot(&rest, &rest) < (LOVASZ_FACTOR - along * along) * dot(before, before)
            });
            if is_much_shorter {
                self.basis.swap(current - 1, current);
                current -= 1;
            } else {
                orthogonal[current] = rest;
                current += 1;
            }
        }
    }

    /// Takes the nearest whole multiple of each earlier basis vector from the one at `index`.
    fn shorten(&mut self, index: usize, orthogonal: &[LatticeVector]) {
        for earlier in (0..index).rev() {
            let times = to_whole(share(&self.coordinates(&self.basis[index]), &orthogonal[earlier]));
            self.basis[index] = minus(self.basis[index], times, &self.basis[earlier]);
        }
    }
}

fn dot(a: &LatticeVector, b: &LatticeVector) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

/// How many times `direction` goes into the projection of `vector` onto it.
fn share(vector: &LatticeVector, direction: &LatticeVector) -> f64 {
    dot(vector, direction) / dot(direction, direction)
}

fn minus(vector: LatticeVector, times: f64, other: &LatticeVector) -> LatticeVector {
    std::array::from_fn(|index| vector[index] - times * other[index])
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::f64::consts::{E, PI, SQRT_2};

    fn error(numbers: &[f64], denominator: f64) -> f64 {
        let of_number = |number: &f64| ((denominator * number).round() / (denominator * number) - 1.0).abs();
        numbers.iter().map(of_number).fold(0.0, f64::max)
    }

    #[test]
    fn fractions_get_a_multiple_of_their_denominators() {
        let denominator = common_denominator([22.0 / 7.0, 100.0 / 13.0, 5.0].into_iter(), 1e9);
        assert_eq!(denominator % 91.0, 0.0);
    }

    #[test]
    fn the_denominator_is_nearly_as_good_as_the_best_of_all() {
        let pound = 0.453_592_37;
        for numbers in [&[PI][..], &[12.0 / pound], &[SQRT_2, 40.0 * E], &[1.0 / pound, 3.785_411_784 / pound, PI]] {
            for most in [1000, 200_000] {
                let least = (1..=most).map(|denominator| error(numbers, denominator.into())).fold(1.0, f64::min);
                let found = common_denominator(numbers.iter().copied(), most.into());
                assert!(found <= most.into() && error(numbers, found) <= 8.0 * least, "{numbers:?} up to {most}");
            }
        }
    }
}
