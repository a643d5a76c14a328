# Shortest paths between all pairs, by outer products and by an inner one.
n ← 300 ⋄ d ← 1+997|(↕n)(×+3×⊣)⌜↕n
•Show +´⥊ d {𝕩⌊(𝕨⊏˘𝕩)+⌜𝕨⊏𝕩}´ ↕n
•Show +´⥊ (⌊˝∘+⎉1‿∞˜)⍟3 d
