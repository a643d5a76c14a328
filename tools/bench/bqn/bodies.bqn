# Small matrices and the rank operator: five bodies that attract one another.
pos ← 5‿3⥊•math.Sin 1+↕15 ⋄ vel ← 5‿3⥊0.1×•math.Cos ↕15 ⋄ m ← 1+↕5
Step ← {𝕊 p‿v: d ← -⎉1⎉1‿2˜ p ⋄ r ← 0.01+ +˝⎉1 ×˜d ⋄ v -↩ 0.001× +˝˘ d × m⊸×˘ r⋆¯1.5 ⋄ ⟨p+0.001×v, v⟩}
p‿v ← Step⍟30000 pos‿vel
•Show ⌊100×+´⥊|v
