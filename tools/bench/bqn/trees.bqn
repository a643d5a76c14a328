# Nested lists as trees: insertion into a search tree, and a walk over a full one.
Ins ← {⟨⟩≡𝕩 ? ⟨⟨⟩,𝕨,⟨⟩⟩ ; l‿v‿r ← 𝕩 ⋄ 𝕨<v ? ⟨𝕨𝕊l,v,r⟩ ; l‿v‿r ← 𝕩 ⋄ ⟨l,v,𝕨𝕊r⟩}
H ← {𝕊⟨⟩: 0 ; 𝕊 l‿·‿r: 1+(𝕊l)⌈𝕊r}
•Show H ⟨⟩ Ins´ 1000003|×˜7919+13×↕60000
Mk ← {𝕩=0 ? ⟨⟩ ; ⟨𝕊𝕩-1, 𝕊𝕩-1⟩} ⋄ Ck ← {1++´𝕊¨𝕩}
•Show Ck Mk 19
