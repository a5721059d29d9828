%{
#include <stdio.h>
int yylex(void);
void yyerror(const char *message) { fprintf(stderr, "%s\n", message); }
%}
%token NAME NUMBER STRING INCLUDE
%%
entries : %empty
        | entries entry
        ;
entry   : NAME '=' value ';'
        | NAME '{' entries '}'
        | INCLUDE STRING ';'
        | error ';'
        ;
value   : NAME | NUMBER | STRING
        | '[' values ']'
        ;
values  : value
        | values ',' value
        ;
%%
int main(void) {
#if YYDEBUG
  yydebug = 1;
#endif
  return yyparse();
}
