# A primitive under ˘ does all cells at once. It must agree with a block that calls it on each.
arrays ← ⥊ ⟨⟨3⟩, 4‿1, 2‿3, 3‿70, 140‿2, 2‿3‿4⟩ ⥊⌜ ⟨1‿0‿0‿1‿1, 5‿¯300‿2‿7‿0, 0.5‿¯2‿9‿∞‿1, "array"⟩ ⋄ ≠arrays
	24
_agrees ← {(𝕨 𝔽˘⎊"error" 𝕩) ≡ 𝕨 𝔽{𝕨𝔽𝕩}˘⎊"error" 𝕩} ⋄ ⌽ _agrees 2‿2⥊↕4
	1
{F ← 𝕏 ⋄ ∧´ F _agrees¨ arrays}¨ ⌽‿»‿«‿⊏‿⊑‿⍉‿⥊‿<‿∧‿∨‿(1⊸⌽)‿(∾⟜'x')‿(1‿2⊸∾)‿(1‿0‿1⊸=)‿(-⟜2)
	⟨ 1 1 1 1 1 1 1 1 1 1 1 1 1 1 1 ⟩
lefts ← ⟨1, ¯2, 5, 'a', <1, 1‿0‿2, 1‿¯1, ⟨0⟩, 0.5⟩ ⋄ ≠lefts
	9
{F ← 𝕏 ⋄ ∧´⥊ lefts {𝕨⊸F _agrees 𝕩}⌜ arrays}¨ ⌽‿»‿«‿⊏‿⊑‿↑‿↓‿/‿∾‿≍
	⟨ 1 1 1 1 1 1 1 1 1 1 ⟩
{F ← 𝕏 ⋄ ∧´ {((↕≠𝕩) F _agrees 𝕩) ∧ (⌽𝕩) F _agrees 𝕩}¨ arrays}¨ ⌽‿»‿⊏‿∾‿≍
	⟨ 1 1 1 1 1 ⟩

# Results of different kinds are merged, and those of different shapes refused.
⥊ {⊑𝕩 ? "ab" ; 1‿2}˘ 0‿0‿1‿0
	⟨ 1 2 1 2 'a' 'b' 1 2 ⟩
{↕⊑𝕩}˘ 2‿2‿3
	error:
