Creator "x"
graph [
 node [ id 1 label "&#228;&amp;&uuml;" ]
 node [ id 2 label "b
c" ]
 edge [ source 1 target 2 value 3 graphics [ w 1 ] ]
]
