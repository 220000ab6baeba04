/// Why a transform could not be planned.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The modulus is 0 or composite, has no root of the order needed, or memory ran out.
    #[error(transparent)]
    Ring(#[from] modring::Error),
    /// Transforms have lengths 1, 2, 4, 8, …; a complete one modulo a prime p may have any divisor of p − 1.
    #[error(
        "the length or leaf {0} is not a power of two; only a complete transform modulo a prime p takes other lengths, which must divide p − 1"
    )]
    NotPowerOfTwo(usize),
    /// A [`Plan`](crate::Plan) takes roots of order up to 2³².
    #[error("a transform of length {0} is too long")]
    TooLong(usize),
    /// The caller's root is not a principal root of unity of the order needed.
    #[error("the root is not a principal root of unity of order {order}")]
    WrongOrder {
        /// The order that the transform needs.
        order: u64,
    },
    /// The ring offers no root, and the caller gave none.
    #[error("the ring offers no principal root of unity of order {order}")]
    NoRoot {
        /// The order that the transform needs.
        order: u64,
    },
    /// The ring offers no inverse of 2, so the transform could not be undone.
    #[error("the length {0} is not invertible in the ring")]
    LengthNotInvertible(usize),
    /// An incomplete transform cannot stop before it starts.
    #[error("the leaf {leaf} is longer than the transform, {len}")]
    LeafTooLong {
        /// The degree of the leaves.
        leaf: usize,
        /// The length of the transform.
        len: usize,
    },
    /// A coset needs a shift that has an inverse.
    #[error("the coset's shift is 0 modulo the prime")]
    ZeroShift,
    /// A slice does not hold whole transforms.
    #[error("{values} values are not a whole number of transforms of length {len}")]
    NotWholeTransforms {
        /// The length of the slice.
        values: usize,
        /// That of the transform.
        len: usize,
    },
    /// A slice is not a matrix with a row for each point.
    #[error("{values} values are not {rows} rows of {width} columns")]
    MatrixShape {
        /// The length of the slice.
        values: usize,
        /// That of the transform.
        rows: usize,
        /// The columns asked for.
        width: usize,
    },
    /// The slices of a product of values differ in length.
    #[error("one slice has {first} values, and another {second}")]
    UnequalLengths {
        /// The length of the first slice.
        first: usize,
        /// That of one which differs.
        second: usize,
    },
    /// An extension needs a second plan modulo the same prime, and no shorter.
    #[error("length {from} does not extend to length {to}: {}", if to < from { "it is longer" } else { "the primes differ" })]
    NoExtension {
        /// The length of the first plan.
        from: usize,
        /// That of the second.
        to: usize,
    },
    /// The powers of √2 hold no root of the order needed.
    #[error("there is no transform of length {len} modulo 2^{bits} + 1")]
    FermatLength {
        /// The length of the transform.
        len: usize,
        /// N.
        bits: u64,
    },
}
