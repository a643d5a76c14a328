# Recursion that makes many short lists: every permutation of nine.
Perms ← {0=≠𝕩 ? ⟨⟨⟩⟩ ; l ← 𝕩 ⋄ ∾{(𝕩⊑l)⊸∾¨ Perms (𝕩≠↕≠l)/l}¨↕≠l}
p ← Perms ↕9
•Show +´{+´𝕩=↕9}¨p
