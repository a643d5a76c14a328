# Shortest paths from a few sources in a dense graph.
n ← 2000 ⋄ w ← 1+97|(↕n)(×+3×⊣)⌜↕n
Run ← {d ← 0⌾(𝕩⊸⊑) n⥊∞ ⋄ done ← n⥊0
{𝕊: u ← ⊑(⊢⊐⌊´) d+1e9×done ⋄ done 1⌾(u⊸⊑)↩ ⋄ d ⌊↩ (u⊑d)+u⊏w}¨↕n
+´d}
•Show +´Run¨↕10
