//! The pointer to what clones share.

#[cfg(not(target_has_atomic = "ptr"))]
use alloc::boxed::Box as Pointer;
#[cfg(target_has_atomic = "ptr")]
use alloc::sync::Arc as Pointer;

/// Some small processors have no `Arc`. There this is a `Box`, which is still `Send` and `Sync`.
pub type Shared<T> = Pointer<T>;
