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
}
