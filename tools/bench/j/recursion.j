NB. Calls: the Fibonacci numbers by an explicit definition, and by a tacit one
explicit =: {{ if. y < 2 do. y else. (explicit y - 1) + explicit y - 2 end. }}
tacit =: ]`($:@<: + $:@(-&2))@.(1&<)
echo (explicit 27) , tacit 28
