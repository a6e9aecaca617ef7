-- A blog, for PostGraphile and json-graphql-server: 330 posts, of which every 40th has 250 notes.
create table post (id int primary key, title text not null, views int not null);
insert into post select id, 'Post ' || id, id * 7 % 100 from generate_series(1, 330) id;

create table note (id serial primary key, post_id int not null references post, text text not null);
insert into note (post_id, text)
select id, 'Note ' || n || ' on post ' || id
from post, generate_series(1, case when id % 40 = 0 then 250 else id % 4 end) n
order by n, id;

-- Vendure makes its own tables here.
create schema vendure;
