-- Every server calls these two functions. Ids that end in 37 are missing, and entries that end in 7 are refused.
create table item (id int primary key, name text not null);
insert into item select id, 'Item ' || id from generate_series(0, 1999) id where id % 100 <> 37;

create table entry (position serial primary key, n int not null check (n % 100 <> 7));

create function lookup(id int) returns item language plpgsql stable as $$
declare found_item item;
begin
  select * into strict found_item from item where item.id = lookup.id;
  return found_item;
end $$;

create function add_entry(n int) returns int language sql as $$
  insert into entry (n) values (n) returning n
$$;
