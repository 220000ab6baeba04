//! The names of algorithms, which every family prints and reads alike.

/// Gives an enum of algorithms `ALL`, `name`, `Display` and `FromStr`. The error type has a variant
/// `UnknownAlgorithm(String)`.
#[macro_export]
macro_rules! named_algorithms {
    ($algorithms:ty, $error:ty { $($variant:ident = $name:literal,)* }) => {
        impl $algorithms {
            /// Every algorithm.
            pub const ALL: &[Self] = &[$(Self::$variant,)*];

            /// The name that `Display` prints and `FromStr` reads.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }

        impl ::std::fmt::Display for $algorithms {
            fn fmt(&self, f: &mut ::std::fmt::Formatter<'_>) -> ::std::fmt::Result {
                f.pad(self.name())
            }
        }

        impl ::std::str::FromStr for $algorithms {
            type Err = $error;

            fn from_str(name: &str) -> Result<Self, $error> {
                let known = Self::ALL.iter().find(|algorithm| algorithm.name() == name);
                known.copied().ok_or_else(|| <$error>::UnknownAlgorithm(name.to_owned()))
            }
        }
    };
}
