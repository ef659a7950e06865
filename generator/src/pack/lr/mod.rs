//! LR tables to arrays.
