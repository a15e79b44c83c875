//! A sparse matrix of N × N blocks, and the incomplete LU factors that change only its diagonal.

use nalgebra::{Const, DimMin, SMatrix};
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

/// By LU factors with pivoting. A singular block gives the identity, which only makes the
/// preconditioner a poorer one.
fn inverse<const N: usize>(block: &Block<N>) -> Block<N>
where
    Const<N>: DimMin<Const<N>, Output = Const<N>>,
{
    let matrix = SMatrix::<f32, N, N>::from(*block).cast::<f64>();
    let identity = SMatrix::<f64, N, N>::identity();
    matrix.lu().solve(&identity).unwrap_or(identity).cast::<f32>().into()
}

impl<const N: usize> BlockFactors<N> {
    /// The `links` are in the order of their first rows.
    pub fn new(mut diagonal: Vec<Block<N>>, mut links: Vec<Link<N>>) -> Self
    where
        Const<N>: DimMin<Const<N>, Output = Const<N>>,
    {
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

#[cfg(test)]
mod tests {
    use super::*;

    /// Along a chain no fill is dropped, so the factors are exact. The diagonal blocks have zeros on
    /// their own diagonals, and so need pivoting.
    #[test]
    fn a_chain_of_blocks_of_five_is_solved_exactly() {
        let block = |seed: usize| -> Block<5> {
            from_fn(|j| from_fn(|i| ((seed + 7 * i + 3 * j * j) as f32).sin()))
        };
        let strong = |seed: usize| -> Block<5> {
            from_fn(|j| {
                from_fn(|i| {
                    block(seed)[j][i] * f32::from(i != j) + 9.0 * f32::from(i == (j + 1) % 5)
                })
            })
        };
        let diagonal: Vec<_> = (0..3).map(strong).collect();
        let links = [0, 1].map(|k| Link {
            rows: [k, k + 1],
            upper: block(10 + k as usize),
            lower: block(20 + k as usize),
        });
        let exact: [[f32; 5]; 3] = from_fn(|row| from_fn(|i| (row + 2 * i) as f32 - 4.0));
        let mut values = [[0.0; 5]; 3];
        let mut add = |block: &Block<5>, row: usize, column: usize| {
            for (entries, x) in block.iter().zip(exact[column]) {
                (0..5).for_each(|i| values[row][i] += entries[i] * x);
            }
        };
        diagonal.iter().enumerate().for_each(|(row, block)| add(block, row, row));
        for (row, link) in links.iter().enumerate() {
            add(&link.upper, row, row + 1);
            add(&link.lower, row + 1, row);
        }
        BlockFactors::new(diagonal, links.to_vec()).solve(&mut values);
        for (found, exact) in values.as_flattened().iter().zip(exact.as_flattened()) {
            assert!((found - exact).abs() < 1e-5, "{found} for {exact}");
        }
    }

    #[test]
    fn a_singular_block_leaves_its_values_as_they_are() {
        let mut values = [[1.0, 2.0, 3.0, 4.0]];
        BlockFactors::new(vec![[[1.0; 4]; 4]], Vec::new()).solve(&mut values);
        assert_eq!(values, [[1.0, 2.0, 3.0, 4.0]]);
    }
}
