# Flat text and runs: look-and-say, bracket depth, and counts of characters.
Say ← {b ← 𝕩≠»𝕩 ⋄ ⥊(-⟜»1↓/b∾1)≍˘b/𝕩}
•Show ≠Say⍟52 ⟨1⟩
x ← 5e6⥊"a(b(c)d)(e)" ⋄ •Show ⌈´+`-˝"()"=⌜x
•Show ⌈´/⁼x-@
•Show +´∧˝˘'a'≠3↕x
