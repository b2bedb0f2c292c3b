"""Terms at a far index, without those before them."""
