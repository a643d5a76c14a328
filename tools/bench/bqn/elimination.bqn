# Doubles: Gauss-Jordan elimination, and a recursion that halves a list.
n ← 150 ⋄ m ← (n×=⌜˜↕n)+7|(↕n)×⌜3+↕n
El ← {r ← (𝕨⊏𝕩)÷𝕨‿𝕨⊑𝕩 ⋄ r⌾(𝕨⊸⊏) 𝕩-(𝕨⊏˘𝕩)×⌜r}
•Show +´{𝕊: ⌊0.5++´⥊ m El´ ↕n}¨↕30
Fft ← {1=≠𝕩 ? 𝕩 ; e‿o ← 𝕊¨(2|↕≠𝕩)⊔𝕩 ⋄ t ← o×•math.Cos π×(↕÷⊢)≠o ⋄ (e+t)∾e-t}
•Show ⌊⊑Fft 7|↕2⋆17
