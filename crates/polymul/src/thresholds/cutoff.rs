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
}
