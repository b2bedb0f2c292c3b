"""Lists of terms, as people save them and as we write them."""
