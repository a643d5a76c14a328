# Lists of pairs as sets: a sparse cellular automaton.
Nb ← {⥊(<𝕩)+⟨¯1,0,1⟩⋈⌜⟨¯1,0,1⟩}
Gen ← {a ← ∾Nb¨𝕩 ⋄ u ← ⍷a ⋄ c ← /⁼⊐a ⋄ ((c=3)∨(c=4)∧u∊𝕩)/u}
•Show ≠Gen⍟600 ⟨1‿0,2‿0,0‿1,1‿1,1‿2⟩
•Show +´⥊{+´𝕩×𝕩}¨↕600‿600
