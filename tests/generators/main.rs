//! What must hold for every generator.
