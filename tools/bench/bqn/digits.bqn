# Number puzzles on short lists: digit sums, trial division and palindromes.
D ← {10|⌊𝕩÷10⋆↕1+⌊10⋆⁼𝕩}
•Show +´{0=(+´D 𝕩)|𝕩}¨1+↕200000
•Show +´{∧´0≠(2↓↕1+⌊√𝕩)|𝕩}¨2+↕100000
•Show +´{(⊢≡⌽)•Fmt 𝕩}¨↕100000
