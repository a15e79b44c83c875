//! A sparse matrix of N × N blocks, and the incomplete LU factors that change only its diagonal.

use std::array::from_fn;

/// By columns, so that a product is N vector operations.
pub(crate) type Block<const N: usize> = [[f32; N]; N];

/// The two blocks that join two rows.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link<const N: usize> {
    /// The lesser first.
    pub rows: [u32; 2],
    pub upper: Block<N>,
    pub lower: Block<N>,
}

#[derive(Debug)]
pub(crate) struct BlockFactors<const N: usize> {
    inverses: Vec<Block<N>>,
    /// Each has the inverse of its first row's diagonal multiplied in.
    links: Vec<Link<N>>,
}

/// The two halves are summed apart, so that neither waits for the other.
#[inline(always)]
fn times<const N: usize>(block: &Block<N>, x: [f32; N]) -> [f32; N] {
    let sum = |from: usize, to: usize| -> [f32; N] {
        let first = block[from].map(|entry| entry * x[from]);
        (from + 1..to).fold(first, |sum, j| from_fn(|i| sum[i] + block[j][i] * x[j]))
    };
    const { assert!(N >= 2) };
    let (front, back) = (sum(0, N / 2), sum(N / 2, N));
    from_fn(|i| front[i] + back[i])
}

fn product<const N: usize>(a: &Block<N>, b: &Block<N>) -> Block<N> {
    b.map(|column| times(a, column))
}

/// Gauss and Jordan's elimination, by columns.
fn inverse<const N: usize>(block: &Block<N>) -> Block<N> {
    let mut pairs: [[[f64; N]; 2]; N] =
        from_fn(|j| [block[j].map(f64::from), from_fn(|i| f64::from(i == j))]);
    for k in 0..N {
        let larger = |best: usize, j: usize| {
            if pairs[j][0][k].abs() > pairs[best][0][k].abs() { j } else { best }
        };
        let best = (k + 1..N).fold(k, larger);
        pairs.swap(k, best);
        let scale = pairs[k][0][k].recip();
        let pivot = pairs[k].map(|half| half.map(|value| value * scale));
        pairs = pairs.map(|pair| from_fn(|h| from_fn(|i| pair[h][i] - pair[0][k] * pivot[h][i])));
        pairs[k] = pivot;
    }
    pairs.map(|pair| pair[1].map(|value| value as f32))
}

impl<const N: usize> BlockFactors<N> {
    /// The `links` are in the order of their first rows.
    pub fn new(mut diagonal: Vec<Block<N>>, mut links: Vec<Link<N>>) -> Self {
        let mut waiting = links.iter_mut().peekable();
        for row in 0..diagonal.len() {
            let own = inverse(&diagonal[row]);
            diagonal[row] = own;
            while let Some(link) = waiting.next_if(|link| link.rows[0] as usize == row) {
                link.lower = product(&link.lower, &own);
                let (fill, other) = (product(&link.lower, &link.upper), link.rows[1] as usize);
                diagonal[other] = from_fn(|j| from_fn(|i| diagonal[other][j][i] - fill[j][i]));
                link.upper = product(&own, &link.upper);
            }
        }
        Self { inverses: diagonal, links }
    }

    pub fn solve(&self, values: &mut [[f32; N]]) {
        let mut subtract = |block: &Block<N>, from: u32, to: u32| {
            let change = times(block, values[from as usize]);
            (0..N).for_each(|i| values[to as usize][i] -= change[i]);
        };
        self.links.iter().for_each(|link| subtract(&link.lower, link.rows[0], link.rows[1]));
        values.iter_mut().zip(&self.inverses).for_each(|(own, block)| *own = times(block, *own));
        for link in self.links.iter().rev() {
            let change = times(&link.upper, values[link.rows[1] as usize]);
            (0..N).for_each(|i| values[link.rows[0] as usize][i] -= change[i]);
        }
    }
}
