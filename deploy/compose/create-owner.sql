-- The database and its owner, who is no superuser. `maquette migrate` creates the role that serves.
\getenv password OWNER_PASSWORD
create role maquette_owner login createrole password :'password';
create database maquette owner maquette_owner;
