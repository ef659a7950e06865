//! Tells by its type whether what an action returns is its value or its failure.
//!
//! The generator sees neither types nor what a macro expands to, so generated code asks rustc. It
//! calls `way()` on a [`Found`], which derefs through a list of cases, and method lookup stops at
//! the first case that unifies with the types. All of it is settled at compile time.

mod closure;
mod open;

use alloc::boxed::Box;
use core::marker::PhantomData;
use core::ops::Deref;

use self::open::Gathered;
pub use self::open::Source;
use crate::error::Cause;

/// An action of type `T` returns an `X`. `Cases` is a list of the form `(First, Rest)`.
pub struct Found<T, X, Cases>(pub PhantomData<(T, X, Cases)>);

impl<T, X, Cases> Found<T, X, Cases> {
    /// Infers `X` from a value.
    #[inline(always)]
    pub fn of(_: &X) -> Self {
        Found(PhantomData)
    }

    /// Infers `X` from a closure, which never runs.
    pub fn watch(&self, _: impl FnOnce() -> X) {}
}

impl<T, X, First, Rest> Deref for Found<T, X, (First, Rest)> {
    type Target = Found<T, X, Rest>;

    #[inline(always)]
    fn deref(&self) -> &Self::Target {
        &Found(PhantomData)
    }
}

macro_rules! cases {
    ($($case:ident: [$($generics:tt)*] $value:ty, $returned:ty => $way:ty;)*) => {$(
        pub enum $case {}

        impl<$($generics)*, Rest> Found<$value, $returned, ($case, Rest)> {
            /// What this case makes of the returned value.
            #[inline(always)]
            pub fn way(&self) -> Way<$way> {
                Way(PhantomData)
            }
        }
    )*};
}

// A type that is not yet inferred unifies with anything, so each case also gives it a default.
cases! {
    Gathering:   [T, Items] T, Gathered<T, Items> => Gathered<T, Items>;
    Same:        [T] T, T => Plain;
    OwnOk:       [T, U, E] Result<T, E>, Result<U, E> => Plain;
    OwnErr:      [T, D: ?Sized, E] Result<T, Box<D>>, Result<T, Box<E>> => Plain;
    Exact:       [T] T, Result<T, Cause> => Checked;
    BoxedErr:    [T, E: ?Sized] T, Result<T, Box<E>> => Checked;
    OtherErr:    [T, E] T, Result<T, E> => Converted<E>;
    OtherOk:     [T, U] T, Result<U, Cause> => Checked;
    EmptySlice:  ['a, T] &'a [T], &'a [T; 0] => Plain;
    Coerced:     [T, X] T, X => Plain;
}

/// The cases, for where a type that nothing else decides is the action's own.
pub type ValueFirst = (Same, (OwnOk, (OwnErr, (Exact, (BoxedErr, (OtherErr, Inexact))))));
type Inexact = (OtherOk, (EmptySlice, (Coerced, ())));

/// The cases, for where such a type is a `Result` that may fail the parse.
pub type ResultFirst = (Exact, (BoxedErr, ValueFirst));

/// The cases, for where such a type is what an iterator is gathered into.
pub type GatheredFirst = (Gathering, ResultFirst);

/// What to make of a returned value.
pub struct Way<W>(PhantomData<W>);

/// It is the action's value.
pub enum Plain {}

/// It is a `Result` whose error coerces to a `Cause`.
pub enum Checked {}

/// It is a `Result` whose error is an `E`.
pub struct Converted<E>(E);

impl Way<Plain> {
    #[inline(always)]
    pub fn split<X>(self, returned: X) -> Result<X, Cause> {
        Ok(returned)
    }
}

impl Way<Checked> {
    #[inline(always)]
    pub fn split<X>(self, returned: X) -> X {
        returned
    }
}

impl<E> Way<Converted<E>> {
    #[inline(always)]
    pub fn split<T>(self, returned: Result<T, E>) -> Result<T, Cause>
    where
        Cause: From<E>,
    {
        attempt(returned)
    }
}

/// Converts the error, as `?` does.
#[inline(always)]
pub fn attempt<T, E>(result: Result<T, E>) -> Result<T, Cause>
where
    Cause: From<E>,
{
    result.map_err(Cause::from)
}
