//! The list of cut-offs. A key, once released, keeps its name and meaning: profiles store it.

macro_rules! cutoffs {
    ($(#[doc = $doc:literal] $name:ident = $key:literal,)*) => {
        /// A size from which one method replaces another. Of two operands the shorter counts,
        /// unless the cut-off says otherwise.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Cutoff {
            $(#[doc = $doc] $name,)*
        }

        impl Cutoff {
            /// Every cut-off, each after those that it builds on.
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            /// Its key in a profile, as `section.name`.
            pub fn key(self) -> &'static str {
                match self {
                    $(Self::$name => $key,)*
                }
            }

            /// Whether any planner consults it. The others only keep old profiles and programs working.
            pub fn is_consulted(self) -> bool {
                !self.description().starts_with("No longer consulted")
            }

            /// What it means, in one line.
            pub fn description(self) -> &'static str {
                match self {
                    $(Self::$name => $doc.trim_ascii(),)*
                }
            }
        }
    };
}

cutoffs! {
    /// Limbs from which a product uses Karatsuba.
    MulKaratsuba = "integer.mul_karatsuba",
    /// Limbs from which a square uses Karatsuba.
    SqrKaratsuba = "integer.sqr_karatsuba",
    /// Limbs from which a product uses Toom-3.
    MulToom3 = "integer.mul_toom3",
    /// Limbs from which a square uses Toom-3.
    SqrToom3 = "integer.sqr_toom3",
    /// Limbs from which a lopsided product uses Toom's 3 × 2 or 4 × 2 split.
    LopsidedToom = "integer.lopsided_toom",
    /// Limbs from which a product uses the complex FFT.
    MulFft = "integer.mul_fft",
    /// Limbs from which a square uses the complex FFT.
    SqrFft = "integer.sqr_fft",
    /// Limbs from which a product uses the NTT, even if the complex FFT is estimated to be faster.
    MulNtt = "integer.mul_ntt",
    /// No longer consulted: costs choose between transforms for a square.
    SqrNtt = "integer.sqr_ntt",
    /// Limbs from which a product or square uses the NTT, without vectors.
    ScalarNtt = "integer.scalar_ntt",
    /// Limbs from which a product, or a ring inside one, uses Schönhage–Strassen.
    SchonhageStrassen = "integer.schonhage_strassen",
    /// Limbs of the result from which a transform uses threads.
    IntegerThreads = "integer.parallel",
    /// Limbs from which a product inside a division or a conversion uses a prepared, wrapping transform.
    WrapAround = "division.wrap_around",
    /// Limbs of the divisor from which a division uses divide and conquer.
    DivRecursive = "division.divide_and_conquer",
    /// Limbs from which a reciprocal uses Newton's iteration.
    Reciprocal = "division.reciprocal",
    /// Limbs from which a divisor that is used many times keeps its reciprocal.
    DivPrepared = "division.prepared",
    /// Limbs of both quotient and divisor from which a single division uses a reciprocal.
    DivNewton = "division.newton",
    /// Limbs from which parsing splits a number in two.
    ParseTree = "radix.parse_tree",
    /// Limbs from which printing splits a number in two.
    PrintTree = "radix.print_tree",
    /// Limbs from which the halves of a conversion, or of a product of many factors, use threads.
    TreeThreads = "radix.parallel",
    /// Coefficients from which the schoolbook product uses vectors.
    PolyVector = "polynomial.vector_schoolbook",
    /// No longer consulted: a transform pays sooner than Karatsuba for these moduli.
    TinyKaratsuba = "polynomial.tiny_karatsuba",
    /// Coefficients from which a product uses a transform, for a modulus up to 2¹⁴.
    TinyMulTransform = "polynomial.tiny_mul_transform",
    /// Coefficients from which a square uses a transform, for a modulus up to 2¹⁴.
    TinySqrTransform = "polynomial.tiny_sqr_transform",
    /// No longer consulted: a transform pays sooner than Karatsuba for these moduli.
    SmallKaratsuba = "polynomial.small_karatsuba",
    /// Coefficients from which a product uses a transform, for another modulus below 2²⁰.
    SmallMulTransform = "polynomial.small_mul_transform",
    /// Coefficients from which a square uses a transform, for another modulus below 2²⁰.
    SmallSqrTransform = "polynomial.small_sqr_transform",
    /// No longer consulted: a transform pays sooner than Karatsuba for these moduli.
    PrimeKaratsuba = "polynomial.prime_karatsuba",
    /// Coefficients from which a product uses a transform, for a transform prime below 2⁵⁰.
    PrimeMulTransform = "polynomial.prime_mul_transform",
    /// Coefficients from which a square uses a transform, for a transform prime below 2⁵⁰.
    PrimeSqrTransform = "polynomial.prime_sqr_transform",
    /// No longer consulted: a transform pays sooner than Karatsuba for these moduli.
    MediumKaratsuba = "polynomial.medium_karatsuba",
    /// Coefficients from which a product uses a transform, for another modulus below 2⁴⁴.
    MediumMulTransform = "polynomial.medium_mul_transform",
    /// Coefficients from which a square uses a transform, for another modulus below 2⁴⁴.
    MediumSqrTransform = "polynomial.medium_sqr_transform",
    /// Coefficients from which a product uses Karatsuba, for another modulus below 2⁵⁰.
    LargeKaratsuba = "polynomial.large_karatsuba",
    /// Coefficients from which a product uses a transform, for another modulus below 2⁵⁰.
    LargeMulTransform = "polynomial.large_mul_transform",
    /// Coefficients from which a square uses a transform, for another modulus below 2⁵⁰.
    LargeSqrTransform = "polynomial.large_sqr_transform",
    /// No longer consulted: a transform pays sooner than Karatsuba for these moduli.
    WideKaratsuba = "polynomial.wide_karatsuba",
    /// Coefficients from which a product uses a transform, for a modulus of 2⁵⁰ or more.
    WideMulTransform = "polynomial.wide_mul_transform",
    /// Coefficients from which a square uses a transform, for a modulus of 2⁵⁰ or more.
    WideSqrTransform = "polynomial.wide_sqr_transform",
    /// Coefficients from which a product uses a transform, for a transform prime from 2⁵⁰ to 2⁶².
    WidePrimeMulTransform = "polynomial.wide_prime_mul_transform",
    /// Coefficients from which a square uses a transform, for a transform prime from 2⁵⁰ to 2⁶².
    WidePrimeSqrTransform = "polynomial.wide_prime_sqr_transform",
    /// Coefficients from which a product uses Karatsuba, for any modulus, without vectors.
    ScalarKaratsuba = "polynomial.scalar_karatsuba",
    /// Coefficients from which a product uses a transform, for any modulus, without vectors.
    ScalarMulTransform = "polynomial.scalar_mul_transform",
    /// Coefficients from which a square uses a transform, for any modulus, without vectors.
    ScalarSqrTransform = "polynomial.scalar_sqr_transform",
    /// Coefficients from which a product modulo 2 packs them into bits.
    PolyPacked = "polynomial.packed",
    /// Coefficients of the result from which a transform uses threads.
    PolyThreads = "polynomial.parallel",
    /// Terms from which a series is inverted by Newton's iteration.
    SeriesNewton = "series.newton",
    /// Coefficients of quotient and divisor from which a division uses an inverse.
    SeriesDivision = "series.division",
    /// Points in a leaf of a product tree, rounded down to a power of two.
    SeriesLeaf = "series.leaf",
    /// Points in such a leaf, without vectors or for a modulus of 2⁵⁰ or more.
    SeriesScalarLeaf = "series.scalar_leaf",
    /// Leaves' worth of points and coefficients from which evaluation uses a product tree.
    SeriesTree = "series.tree_leaves",
    /// Coefficients from which a Taylor shift uses products.
    SeriesTaylor = "series.taylor_shift",
    /// Coefficients from which a product modulo 2³² uses a transform.
    Wrapping32Transform = "convolution.wrapping32_transform",
    /// Coefficients from which a product modulo 2⁶⁴ uses a transform.
    Wrapping64Transform = "convolution.wrapping64_transform",
    /// Coefficients from which an exact product of signed words uses a transform.
    ExactTransform = "convolution.exact_transform",
    /// Coefficients from which a product over any ring uses Karatsuba.
    RingKaratsuba = "ring.karatsuba",
    /// Coefficients from which a product over any ring uses Toom-3.
    RingToom3 = "ring.toom3",
    /// Coefficients from which a product over any ring uses a transform, if the ring has a root.
    RingTransform = "ring.transform",
    /// Coefficients from which a product over any ring uses Schönhage–Strassen.
    RingSchonhageStrassen = "ring.schonhage_strassen",
    /// Coefficients from which a product over any ring uses Schönhage's ternary variant.
    RingSchonhageTernary = "ring.schonhage_ternary",
    /// Coefficients from which a product over any ring uses Cantor–Kaltofen.
    RingCantorKaltofen = "ring.cantor_kaltofen",
    /// Words from which a product over GF(2) uses Karatsuba.
    Gf2Karatsuba = "gf2.karatsuba",
    /// Words from which a product over GF(2) uses Karatsuba, without a carry-less instruction.
    Gf2PortableKaratsuba = "gf2.portable_karatsuba",
    /// Mean words from which a product over GF(2) uses the FFT, if the shorter has half as many.
    Gf2Fft = "gf2.fft",
    /// Words of the result from which a product over GF(2) uses threads.
    Gf2Parallel = "gf2.parallel",
    /// Nonzero coefficients from which a product over the integers may leave the schoolbook method.
    ZPolyTransform = "integer_polynomial.transform",
    /// Limbs in a coefficient of the result from which the Fermat-ring transform may be chosen.
    ZPolyFermat = "integer_polynomial.fermat",
    /// Limbs of the result from which a product over the integers uses threads.
    ZPolyThreads = "integer_polynomial.parallel",
    /// Limbs from which a half-gcd calls itself.
    HalfGcd = "gcd.half",
    /// Limbs from which products that share operands, or are summed, share their transforms.
    SumTransform = "integer.sum_transform",
    /// Limbs from which a gcd uses the half-gcd.
    GcdRecursive = "gcd.divide_and_conquer",
    /// Terms from which a logarithm, an exponential or a square root is found in blocks.
    SeriesBlocks = "series.blocks",
    /// Degrees to take off from which Euclid's algorithm on polynomials splits in two.
    SeriesHalfGcd = "series.half_gcd",
    /// Coefficients of the outer series from which a composition leaves Horner's rule.
    SeriesCompose = "series.compose",
    /// Limbs of an odd modulus from which Montgomery's products use 52-bit digits, with AVX-512.
    PowModDigits = "division.montgomery_digits",
    /// Limbs of a modulus from which its products are reduced by division, and not by Montgomery's method.
    PowModDivision = "division.modular_power",
    /// Limbs from which printing splits a number by products with fractions, and not by divisions.
    PrintFractions = "radix.print_fractions",
}
