# Many short words: anagram classes, palindromes, and capitals.
ws ← {'a'+7|⌊(𝕩×𝕩+11)÷7⋆↕3+5|𝕩}¨↕200000
g ← (⊐∧¨ws)⊔ws
•Show ⌈´≠¨g
•Show +´(⊢≡⌽)¨ws
•Show ≠⍷ws
•Show ≠1↓∾' '⊸∾¨(-⟜32⌾⊑)¨ws
