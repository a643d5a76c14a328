# A body sees its own names once they are defined, and inner blocks see them all.
a←1 ⋄ {b←a ⋄ a←2 ⋄ b‿a}
	⟨ 1 2 ⟩
{F←{𝕊: later} ⋄ later←5 ⋄ F 0}
	5
{{early} ⋄ early←5}
	error: early has no value
{{early↩1} ⋄ early←5}
	error: a variable cannot change before it is defined
{b←1 ⋄ b←2}
	error: `b` is already defined
{total←1 ⋄ totl}
	error: `totl` is not defined

# Each call has its own variables.
Counter ← {n←𝕩 ⋄ {n+↩𝕩}} ⋄ a‿b ← Counter¨ 0‿100 ⋄ ⟨A 1, B 1, A 2⟩
	⟨ 1 101 3 ⟩

# Nothing runs if anything is wrong.
•Out "first" ⋄ missing
	error: `missing` is not defined
•Out "first" ⋄ {𝕊𝕩: 𝕨}
	error: a value is needed here, and this case has no left argument
•Out "first" ⋄ •Missing
	error: there is no system value `•missing`

# Namespaces.
n ← {x⇐1 ⋄ Bump⇐{x+↩𝕩} ⋄ hidden←0}
	{x‿bump⇐}
n.Bump 2 ⋄ n.x
	3
n.hidden
	error: this namespace has no field `hidden`
⟨y⇐x, Go⇐Bump⟩ ← n ⋄ Go y
	6
⟨z⇐Bump⟩ ← n ⋄ •Type z
	3
{a‿b⇐ ⋄ b←1 ⋄ a←2}
	{b‿a⇐}
a←1 ⋄ {a⇐}
	error: only a name that this body defines can be exported
