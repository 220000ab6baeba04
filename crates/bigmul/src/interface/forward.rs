//! Macros that derive every form of an operator from the two or three that are written by hand.

/// Derives the forms with an owned left operand from `T op= &T`. A `commutative` operator also gets
/// `&T op T`, and works in the buffer of whichever owned operand is longer.
macro_rules! owned_forms {
    ($type:ident, $op:ident::$method:ident, $assign:ident::$assign_method:ident) => {
        owned_forms!($type, $op::$method, $assign::$assign_method, |_, _| false);
    };
    (commutative $type:ident, $op:ident::$method:ident, $assign:ident::$assign_method:ident) => {
        owned_forms!($type, $op::$method, $assign::$assign_method, |a: &$type, b: &$type| {
            b.len() > 2 && a.len() < b.len()
        });

        impl $op<$type> for &$type {
            type Output = $type;

            #[inline(always)]
            fn $method(self, other: $type) -> $type {
                other.$method(self)
            }
        }
    };
    ($type:ident, $op:ident::$method:ident, $assign:ident::$assign_method:ident, $swaps:expr) => {
        impl $assign for $type {
            #[inline(always)]
            fn $assign_method(&mut self, mut other: $type) {
                if $swaps(&*self, &other) {
                    other = std::mem::replace(self, other);
                }
                self.$assign_method(&other);
            }
        }

        impl $op<&$type> for $type {
            type Output = $type;

            #[inline(always)]
            fn $method(mut self, other: &$type) -> $type {
                self.$assign_method(other);
                self
            }
        }

        impl $op for $type {
            type Output = $type;

            #[inline(always)]
            fn $method(mut self, other: $type) -> $type {
                self.$assign_method(other);
                self
            }
        }
    };
}

/// Implements a binary operator by one expression, for each pair of operand types.
macro_rules! binary {
    ($op:ident::$method:ident -> $output:ty: $(|$a:ident: $left:ty, $b:ident: $right:ty| $body:expr;)*) => {$(
        impl $op<$right> for $left {
            type Output = $output;

            #[inline(always)]
            fn $method(self, $b: $right) -> $output {
                let $a = self;
                $body
            }
        }
    )*};
}

/// Derives the forms of the five arithmetic operators that have a primitive on either side. A primitive
/// becomes a number that lies inline, so nothing is allocated for it.
macro_rules! primitive_forms {
    ($type:ident: $($primitive:ident)*) => {$(
        primitive_forms!($type, $primitive, Add::add, AddAssign::add_assign);
        primitive_forms!($type, $primitive, Sub::sub, SubAssign::sub_assign);
        primitive_forms!($type, $primitive, Mul::mul, MulAssign::mul_assign);
        primitive_forms!($type, $primitive, Div::div, DivAssign::div_assign);
        primitive_forms!($type, $primitive, Rem::rem, RemAssign::rem_assign);
    )*};
    ($type:ident, $primitive:ident, $op:ident::$method:ident, $assign:ident::$assign_method:ident) => {
        impl $assign<$primitive> for $type {
            #[inline(always)]
            fn $assign_method(&mut self, other: $primitive) {
                self.$assign_method(&$type::from(other));
            }
        }

        $crate::interface::forward::binary! { $op::$method -> $type:
            |a: $type, b: $primitive| a.$method(&$type::from(b));
            |a: $type, b: &$primitive| a.$method(*b);
            |a: &$type, b: $primitive| a.$method(&$type::from(b));
            |a: &$type, b: &$primitive| a.$method(*b);
            |a: $primitive, b: $type| (&$type::from(a)).$method(b);
            |a: $primitive, b: &$type| (&$type::from(a)).$method(b);
            |a: &$primitive, b: $type| (*a).$method(b);
            |a: &$primitive, b: &$type| (*a).$method(b);
        }
    };
}

pub(super) use {binary, owned_forms, primitive_forms};
