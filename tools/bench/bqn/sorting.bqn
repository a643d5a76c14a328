# Divide and conquer: quicksort and merge sort.
Q ← {1≥≠𝕩 ? 𝕩 ; p ← (⌊2÷˜≠𝕩)⊑𝕩 ⋄ (𝕊 (𝕩<p)/𝕩)∾((𝕩=p)/𝕩)∾𝕊 (𝕩>p)/𝕩}
•Show 1000⊑Q 1000003|×˜7+↕400000
Merge ← {1≥≠𝕩 ? 𝕩 ; h ← ⌊2÷˜≠𝕩 ⋄ a ← 𝕊 h↑𝕩 ⋄ b ← 𝕊 h↓𝕩 ⋄ (⍋(a⍋b)∾↕≠a)⊏b∾a}
•Show 1000⊑Merge 1000003|×˜7+↕100000
