import os
from wsgiref.simple_server import make_server

import django
from django.conf import settings

settings.configure(
    ALLOWED_HOSTS=["127.0.0.1"],
    ROOT_URLCONF=__name__,
    SECRET_KEY="loopback",
    DATABASES={"default": {"ENGINE": "django.db.backends.postgresql", "NAME": "postgres", "CONN_MAX_AGE": None}},
    GRAPHENE={"ATOMIC_MUTATIONS": True},
)
django.setup()

import graphene
from django.core.wsgi import get_wsgi_application
from django.db import connection
from django.urls import path
from graphene_django.views import GraphQLView


def value_of(sql: str, argument: int) -> object:
    with connection.cursor() as cursor:
        cursor.execute(sql, [argument])
        return cursor.fetchone()[0]


class Item(graphene.ObjectType):
    name = graphene.String()


class Query(graphene.ObjectType):
    lookup = graphene.Field(Item, id=graphene.Int(required=True))

    def resolve_lookup(self, info: graphene.ResolveInfo, id: int) -> Item:
        return Item(name=value_of("select name from lookup(%s)", id))


class Mutation(graphene.ObjectType):
    add_entry = graphene.Int(n=graphene.Int(required=True))

    def resolve_add_entry(self, info: graphene.ResolveInfo, n: int) -> object:
        return value_of("select add_entry(%s)", n)


urlpatterns = [path("graphql", GraphQLView.as_view(schema=graphene.Schema(Query, Mutation)))]
make_server("127.0.0.1", int(os.environ["PORT"]), get_wsgi_application()).serve_forever()
