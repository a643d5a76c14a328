# Dropping from the front: a queue, a recursion on the tail, and a scanner.
q ← ↕20000 ⋄ s ← 0
{𝕊: h ← ⊑q ⋄ q↩1↓q ⋄ s+↩h ⋄ q∾↩(0=3|h)/⟨h+1⟩}•_while_{𝕊:0<≠q} 0
•Show s
Sum ← {0=≠𝕩 ? 0 ; (⊑𝕩)+𝕊 1↓𝕩}
•Show +´{𝕊: Sum ↕1000}¨↕300
t ← 200000⥊"ab cde f " ⋄ c ← 0
{c+↩1 ⋄ (1+⊑(20↑𝕩)⊐' ')↓𝕩}•_while_{0<≠𝕩} t
•Show c
