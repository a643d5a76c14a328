# Namespaces: a stack with methods, and many small records.
Stack ← {𝕊: l ← ⟨⟩ ⋄ Push ⇐ {l∾↩<𝕩} ⋄ Pop ⇐ {𝕊: r ← ¯1⊑l ⋄ l↓˜↩¯1 ⋄ r} ⋄ Size ⇐ {𝕊:≠l}}
s ← Stack@ ⋄ t ← 0
{s.Push 𝕩‿1 ⋄ {𝕊: t+↩⊑s.Pop@}⍟(0=3|𝕩)@}¨↕300000
•Show t
ps ← {x ⇐ 𝕩 ⋄ y ⇐ 2×𝕩}¨↕300000
•Show +´{𝕩.x+𝕩.y}¨ps
