flip:{{x[;y]}[x]'!#*x}
cycle:{y(#y)!$[x<0;x+!-x;!x]}
avg:{(+/x)%#x}
