//! A sum in twice the precision of a double.

/// A compensated sum, which keeps the error of each addition in a second double (Knuth's two-sum).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Sum {
    /// The sum as plain floating-point addition gives it.
    total: f64,
    /// The sum of the rounding errors that `total` lacks.
    lost: f64,
}

impl Sum {
    #[inline]
    pub fn of(term: f64) -> Self {
        Self { total: term, lost: 0.0 }
    }

    #[inline]
    pub fn add(&mut self, term: f64) {
        let total = self.total + term;
        let taken = total - self.total;
        self.lost += (self.total - (total - taken)) + (term - taken);
        self.total = total;
    }

    /// This sum plus `term * times`. The rounding error of the product is kept too, if `times` is positive.
    #[inline]
    pub fn plus_product(mut self, term: f64, times: i64) -> Self {
        let product = term * times as f64;
        self.add(product);
        if times > 1 {
            self.lost += term.mul_add(times as f64, -product);
        }
        self
    }

    /// The sum, rounded to one double.
    #[inline]
    pub fn value(self) -> f64 {
        self.total + self.lost
    }

    /// Two doubles whose exact sum is this sum.
    #[inline]
    pub fn parts(self) -> [f64; 2] {
        [self.total, self.lost]
    }
}
