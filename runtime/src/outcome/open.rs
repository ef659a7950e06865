//! `return x.into()` and `return x.collect()`, which can make a value as well as a `Result`: the
//! type of `x` tells which.

use core::iter::{FromIterator, Product, Sum};
use core::marker::PhantomData;

use super::{Checked, Plain, Way};
use crate::error::Cause;

/// The `x` of `return x.into()` in an action of type `T`.
pub struct Source<T, X>(X, PhantomData<T>);

impl<T, X> Source<T, X> {
    /// Holds it until `into` is called.
    #[inline(always)]
    pub fn new(source: X) -> Self {
        Source(source, PhantomData)
    }
}

impl<T, X: Into<Result<T, Cause>>> Source<T, X> {
    /// Where it applies, it hides the conversion to `T` below.
    #[inline(always)]
    pub fn into(self) -> Result<T, Cause> {
        self.0.into()
    }
}

impl<T, X: Into<T>> From<Source<T, X>> for Result<T, Cause> {
    #[inline(always)]
    fn from(source: Source<T, X>) -> Self {
        Ok(source.0.into())
    }
}

/// What an iterator is gathered into. rustc infers `Items` from the one implementation that fits.
pub struct Gathered<T, Items>(Result<T, Cause>, PhantomData<Items>);

macro_rules! gather_by {
    ($($gather:ident::$method:ident),*) => {$(
        impl<T: $gather<A>, A> $gather<A> for Gathered<T, Plain> {
            fn $method<I: IntoIterator<Item = A>>(items: I) -> Self {
                Gathered(Ok(T::$method(items.into_iter())), PhantomData)
            }
        }

        impl<T: $gather<A>, A> $gather<Result<A, Cause>> for Gathered<T, Checked> {
            fn $method<I: IntoIterator<Item = Result<A, Cause>>>(items: I) -> Self {
                Gathered(Result::$method(items.into_iter()), PhantomData)
            }
        }
    )*};
}
gather_by!(FromIterator::from_iter, Sum::sum, Product::product);

impl<T, Items> Way<Gathered<T, Items>> {
    #[inline(always)]
    pub fn split(self, returned: Gathered<T, Items>) -> Result<T, Cause> {
        returned.0
    }
}
