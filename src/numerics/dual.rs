//! Numbers that carry their own sparse gradient, so that one piece of code gives both a residual
//! and its row of the Jacobian.

use super::Cubic;
use std::cell::RefCell;
use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The store for the gradients of one evaluation: runs of (unknown, derivative), sorted by unknown.
#[derive(Debug, Default)]
pub(crate) struct Tape(RefCell<Vec<(u32, f64)>>);

impl Tape {
    /// The unknown number `index`.
    pub fn unknown(&self, index: usize, value: f64) -> Dual<'_> {
        let mut entries = self.0.borrow_mut();
        entries.push((index as u32, 1.0));
        Dual { value, scale: 1.0, start: entries.len() as u32 - 1, len: 1, tape: Some(self) }
    }

    pub fn clear(&mut self) {
        self.0.get_mut().clear();
    }
}

/// A value, and `scale` times a run of the tape as its gradient. A constant has no tape.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Dual<'t> {
    pub value: f64,
    scale: f64,
    start: u32,
    len: u32,
    tape: Option<&'t Tape>,
}

impl<'t> Dual<'t> {
    /// A function of this number, given by its value and derivative.
    #[inline]
    pub fn chain(self, value: f64, derivative: f64) -> Self {
        Self { value, scale: self.scale * derivative, ..self }
    }

    /// A function of two numbers, given by its value and both partial derivatives.
    #[inline]
    pub fn of_two(value: f64, (a, by_a): (Self, f64), (b, by_b): (Self, f64)) -> Self {
        match (a.tape, b.tape) {
            (_, None) => a.chain(value, by_a),
            (None, _) => b.chain(value, by_b),
            (Some(tape), _) => Self::merged(tape, a.chain(value, by_a), b.chain(value, by_b)),
        }
    }

    fn merged(tape: &'t Tape, a: Self, b: Self) -> Self {
        if a.start == b.start {
            return Self { scale: a.scale + b.scale, ..a };
        }
        let mut entries = tape.0.borrow_mut();
        let start = entries.len();
        // Slices spare each entry a check of the tape's capacity, in the through-flow's hottest loop.
        entries.resize(start + (a.len + b.len) as usize, (0, 0.0));
        let (earlier, sum) = entries.split_at_mut(start);
        let left = &earlier[a.start as usize..][..a.len as usize];
        let right = &earlier[b.start as usize..][..b.len as usize];
        let (mut i, mut j, mut len) = (0, 0, 0);
        while let (Some(&(l, dl)), Some(&(r, dr))) = (left.get(i), right.get(j)) {
            (sum[len], i, j) = match l.cmp(&r) {
                Ordering::Less => ((l, a.scale * dl), i + 1, j),
                Ordering::Equal => ((l, a.scale * dl + b.scale * dr), i + 1, j + 1),
                Ordering::Greater => ((r, b.scale * dr), i, j + 1),
            };
            len += 1;
        }
        let (rest, scale) =
            if i < left.len() { (&left[i..], a.scale) } else { (&right[j..], b.scale) };
        for (entry, &(index, derivative)) in sum[len..].iter_mut().zip(rest) {
            *entry = (index, scale * derivative);
        }
        len += rest.len();
        entries.truncate(start + len);
        Self { scale: 1.0, start: start as u32, len: len as u32, ..a }
    }

    /// Appends the gradient to `entries`.
    pub fn gradient_into(self, entries: &mut Vec<(u32, f64)>) {
        if let Some(tape) = self.tape {
            let run = &tape.0.borrow()[self.start as usize..][..self.len as usize];
            entries.extend(run.iter().map(|&(index, derivative)| (index, self.scale * derivative)));
        }
    }

    /// A function that gives no derivatives of its own, with those of finite differences.
    pub fn lift<const N: usize, const M: usize, E>(
        inputs: [(Self, f64); N],
        f: impl Fn([f64; N]) -> Result<[f64; M], E>,
    ) -> Result<[Self; M], E> {
        let values = inputs.map(|(input, _)| input.value);
        let here = f(values)?;
        let mut outputs = here.map(Self::from);
        for (k, (input, step)) in
            inputs.into_iter().enumerate().filter(|(_, (input, _))| input.tape.is_some())
        {
            let moved = |step: f64| {
                f(std::array::from_fn(|i| values[i] + if i == k { step } else { 0.0 }))
                    .map(|there| (there, step))
            };
            let (there, step) = moved(step).or_else(|_| moved(-step))?;
            for m in (0..M).filter(|&m| there[m] != here[m]) {
                outputs[m] = outputs[m] + input.chain(0.0, (there[m] - here[m]) / step);
            }
        }
        Ok(outputs)
    }

    pub fn look_up(self, table: &Cubic) -> Self {
        let (value, slope) = table.with_slope(self.value);
        self.chain(value, slope)
    }

    pub fn squared(self) -> Self {
        self.chain(self.value * self.value, 2.0 * self.value)
    }

    pub fn sqrt(self) -> Self {
        let root = self.value.sqrt();
        self.chain(root, 0.5 / root)
    }

    pub fn recip(self) -> Self {
        let inverse = 1.0 / self.value;
        self.chain(inverse, -inverse * inverse)
    }

    pub fn powf(self, power: f64) -> Self {
        let value = self.value.powf(power);
        self.chain(value, power * value / self.value)
    }

    pub fn ln(self) -> Self {
        self.chain(self.value.ln(), 1.0 / self.value)
    }

    pub fn exp(self) -> Self {
        let value = self.value.exp();
        self.chain(value, value)
    }

    pub fn tanh(self) -> Self {
        let value = self.value.tanh();
        self.chain(value, 1.0 - value * value)
    }

    pub fn sinh(self) -> Self {
        let grown = self.value.exp();
        self.chain(0.5 * (grown - grown.recip()), 0.5 * (grown + grown.recip()))
    }

    pub fn asinh(self) -> Self {
        let root = (1.0 + self.value * self.value).sqrt();
        self.chain((self.value.abs() + root).ln().copysign(self.value), root.recip())
    }

    pub fn tan(self) -> Self {
        let value = self.value.tan();
        self.chain(value, 1.0 + value * value)
    }

    pub fn cos(self) -> Self {
        self.chain(self.value.cos(), -self.value.sin())
    }

    pub fn atan(self) -> Self {
        self.chain(self.value.atan(), 1.0 / (1.0 + self.value * self.value))
    }

    pub fn acos(self) -> Self {
        self.chain(self.value.acos(), -1.0 / (1.0 - self.value * self.value).sqrt())
    }

    pub fn hypot(self, other: Self) -> Self {
        let length = (self.value * self.value + other.value * other.value).sqrt();
        Self::of_two(length, (self, self.value / length), (other, other.value / length))
    }

    pub fn lerp(self, other: Self, t: f64) -> Self {
        Self::of_two(super::lerp(self.value, other.value, t), (self, 1.0 - t), (other, t))
    }

    /// 0 below 0 and 1 above 1, joined without a kink.
    pub fn smooth_step(self) -> Self {
        match self.value {
            x if x <= 0.0 => 0.0.into(),
            x if x >= 1.0 => 1.0.into(),
            x => self.chain(x * x * (3.0 - 2.0 * x), 6.0 * x * (1.0 - x)),
        }
    }

    /// The greater of this number and zero. Its gradient keeps its place in the sparse pattern.
    pub fn positive_part(self) -> Self {
        if self.value > 0.0 { self } else { self.chain(0.0, 0.0) }
    }
}

impl From<f64> for Dual<'_> {
    #[inline]
    fn from(value: f64) -> Self {
        Self { value, ..Self::default() }
    }
}

macro_rules! arithmetic {
    ($trait:ident, $method:ident, |$a:ident, $b:ident| $value:expr, $by_a:expr, $by_b:expr) => {
        impl $trait for Dual<'_> {
            type Output = Self;
            #[inline]
            fn $method(self, other: Self) -> Self {
                let ($a, $b) = (self.value, other.value);
                Self::of_two($value, (self, $by_a), (other, $by_b))
            }
        }

        impl $trait<f64> for Dual<'_> {
            type Output = Self;
            #[inline]
            fn $method(self, other: f64) -> Self {
                let ($a, $b) = (self.value, other);
                self.chain($value, $by_a)
            }
        }

        impl<'t> $trait<Dual<'t>> for f64 {
            type Output = Dual<'t>;
            #[inline]
            fn $method(self, other: Dual<'t>) -> Dual<'t> {
                let ($a, $b) = (self, other.value);
                other.chain($value, $by_b)
            }
        }
    };
}

arithmetic!(Add, add, |a, b| a + b, 1.0, 1.0);
arithmetic!(Sub, sub, |a, b| a - b, 1.0, -1.0);
arithmetic!(Mul, mul, |a, b| a * b, b, a);
arithmetic!(Div, div, |a, b| a / b, 1.0 / b, -a / (b * b));

impl Neg for Dual<'_> {
    type Output = Self;
    fn neg(self) -> Self {
        self.chain(-self.value, -1.0)
    }
}

impl Sum for Dual<'_> {
    fn sum<I: Iterator<Item = Self>>(terms: I) -> Self {
        terms.fold(Self::default(), |sum, term| sum + term)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn gradients_match_finite_differences() {
        fn f<'t>(x: Dual<'t>, y: Dual<'t>) -> Dual<'t> {
            ((x * y).atan() + x.hypot(y).ln() / y.tan() - 2.0 / x.powf(1.3)).tanh()
                * (x.cos().acos().sinh() + (-x).asinh() + y.exp().sqrt()).recip()
        }
        let tape = Tape::default();
        let mut gradient = Vec::new();
        f(tape.unknown(7, 1.2), tape.unknown(3, 0.4)).gradient_into(&mut gradient);
        let plain = |x: f64, y: f64| f(x.into(), y.into()).value;
        let by_x = (plain(1.200001, 0.4) - plain(1.199999, 0.4)) / 2e-6;
        let by_y = (plain(1.2, 0.400001) - plain(1.2, 0.399999)) / 2e-6;
        assert_eq!([gradient[0].0, gradient[1].0], [3, 7]);
        assert_relative_eq!(gradient[0].1, by_y, max_relative = 1e-6);
        assert_relative_eq!(gradient[1].1, by_x, max_relative = 1e-6);
    }
}
