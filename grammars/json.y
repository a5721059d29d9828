/* JSON, with one error production for each kind of bracket. */
%token STRING NUMBER
%token TRUE "true" FALSE "false" NIL "null"
%%
value    : object | array | STRING | NUMBER | "true" | "false" | "null" ;
object   : '{' '}' | '{' members '}' | '{' error '}' ;
members  : member | members ',' member ;
member   : STRING ':' value ;
array    : '[' ']' | '[' elements ']' | '[' error ']' ;
elements : value | elements ',' value ;
