/* A small language that recovers at a semicolon, a closing brace or a closing parenthesis. */
%token ID NUM
%token IF "if" ELSE "else" WHILE "while" PRINT "print"
%precedence THEN
%precedence "else"
%nonassoc '<'
%left '+' '-'
%left '*' '/'
%%
statements : %empty
           | statements statement
           ;
statement  : ID '=' expr ';'
           | "print" expr ';'
           | "if" condition statement %prec THEN
           | "if" condition statement "else" statement
           | "while" condition statement
           | '{' statements '}'
           | '{' statements error '}'
           | error ';'                   { yyerrok; }
           ;
condition  : '(' expr ')'
           | '(' error ')'
           ;
expr       : expr '<' expr
           | expr '+' expr
           | expr '-' expr
           | expr '*' expr
           | expr '/' expr
           | '(' expr ')'
           | ID
           | NUM
           ;
