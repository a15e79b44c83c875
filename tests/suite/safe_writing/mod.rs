//! Nothing that a user wrote is lost, and no result is stale or mixed.
